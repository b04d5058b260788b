package com.acme;

@Something(someProperty = "some value")
public class Foobar {}
