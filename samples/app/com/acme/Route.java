package com.acme;

import java.lang.annotation.*;

@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Route {
  enum Method { GET, POST }

  String path();

  Method method() default Method.GET;
}
