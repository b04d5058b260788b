package com.acme;

import java.lang.annotation.*;

/** Carries annotations as strings. */
@Retention(RetentionPolicy.CLASS)
public @interface SimpleAnnotation {
  String[] value();
}
