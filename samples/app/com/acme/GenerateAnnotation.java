package com.acme;

import java.lang.annotation.*;

/** Marks an enum that is to get an annotation type of its own. */
@Target(ElementType.TYPE)
public @interface GenerateAnnotation {}
