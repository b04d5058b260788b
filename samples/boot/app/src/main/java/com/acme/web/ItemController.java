package com.acme.web;

import java.util.stream.IntStream;
import org.springframework.web.bind.annotation.*;

@RestController
@PageSize(3)
public class ItemController {
  /** Looks its annotation up for each request, so it sees a change in a running JVM. */
  @GetMapping("/items")
  public int[] items() {
    int size = ItemController.class.getAnnotation(PageSize.class).value();
    return IntStream.rangeClosed(1, size).toArray();
  }
}
