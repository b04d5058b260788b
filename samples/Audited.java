package com.acme.audit;

import java.lang.annotation.*;

@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Audited {
  String by();

  Class<? extends Enum<?>>[] roles() default {};
}
