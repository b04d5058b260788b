package com.acme;

import java.lang.annotation.*;

/** Marks the constant that is that annotation's default. */
@Target(ElementType.FIELD)
public @interface Default {}
