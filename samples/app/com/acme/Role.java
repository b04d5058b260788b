package com.acme;

@GenerateAnnotation
public enum Role {
  ADMIN,
  @Default
  READER
}
