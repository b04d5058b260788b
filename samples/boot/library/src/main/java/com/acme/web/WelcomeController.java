package com.acme.web;

import org.springframework.web.bind.annotation.*;

/** Ends up in a nested JAR. */
@RestController
public class WelcomeController {
  @GetMapping("/welcome/{name}")
  public String welcome(@PathVariable String name) {
    return "welcome " + name;
  }
}
