package com.acme;

@SimpleAnnotation({"@com.acme.Something(someProperty = \"expanded\")", "@com.acme.Tag(\"settings\")"})
public class Settings {
  @InitialValue("hello")
  String greeting;
}
