package com.acme;

@Tag("users")
@Tag("beta")
public class UserService {
  @Route(path = "/api/users")
  @Retry
  public User find(@Size(max = 40) String name) {
    return new User();
  }

  @Route(path = "/api/users/new", method = Route.Method.POST)
  @Retry(attempts = 1)
  public void create(User user) {}
}
