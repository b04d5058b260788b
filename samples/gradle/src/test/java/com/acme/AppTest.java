package com.acme;

import static org.junit.Assert.assertEquals;

import org.junit.Test;

public class AppTest {
  @Test
  public void usesTheEditedNames() {
    assertEquals("{\"order\":{\"item\":\"apples\",\"count\":3}}", App.json());
  }
}
