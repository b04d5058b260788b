# yaml-language-server: $schema=../rules.schema.json
# One JAR, configured for one environment.
version: 1
rules:
  - set: '@Something(someProperty = "{{greeting}}")'
    on: com.acme.Foobar
  - set: '@Retry(attempts = {{retries:3}})'
    in: com.acme.UserService
    expect: 2
  - substitute: '@Route'
    element: path
    find: ^/api/users
    with: '{{base.path}}/users'
    optional: true # a JAR that is already configured has no such path
  - remove: '@Tag("beta")'
    optional: true
