package com.acme;

/** Prints what reflection sees. */
public class Main {
  public static void main(String[] args) throws Exception {
    System.out.println("Foobar: " + Foobar.class.getAnnotation(Something.class).someProperty());
    System.out.println("find: " + UserService.class.getMethod("find", String.class).getAnnotation(Route.class).path());
    System.out.println("greeting: " + new Settings().greeting);
  }
}
