package com.acme;

import java.lang.annotation.*;

@Retention(RetentionPolicy.RUNTIME)
@Repeatable(Tag.List.class)
public @interface Tag {
  String value();

  @Retention(RetentionPolicy.RUNTIME)
  @interface List {
    Tag[] value();
  }
}
