package com.acme;

import java.lang.annotation.*;

@Retention(RetentionPolicy.RUNTIME)
public @interface Something {
  String someProperty();
}
