package com.acme;

import java.util.List;
import java.util.Set;

public class User {
  @Column(name = "user_name", length = 40)
  String name;

  @Column(name = "roles")
  Set<Role> roles;

  List<@Size(max = 20) String> nicknames;
}
