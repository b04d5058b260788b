package com.acme;

import com.google.gson.Gson;
import com.google.gson.annotations.SerializedName;
import org.apache.commons.lang3.tuple.MutablePair;

public class App {
  @SerializedName("pair")
  private final MutablePair<String, Integer> pair = MutablePair.of("apples", 3);

  static String json() {
    return new Gson().toJson(new App());
  }

  public static void main(String[] args) {
    System.out.println(json());
  }
}
