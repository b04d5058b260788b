package com.acme.web;

import java.util.Arrays;
import org.springframework.web.bind.annotation.*;

@RestController
public class HelloController {
  @GetMapping("/hello/{name}")
  public String hello(@PathVariable String name) {
    return "hello " + name;
  }

  @RequestMapping(value = "/bye/{name}")
  public String bye(@PathVariable String name) {
    return "bye " + name;
  }

  @GetMapping("/annotations")
  public String annotations() {
    return Arrays.toString(HelloController.class.getAnnotations());
  }
}
