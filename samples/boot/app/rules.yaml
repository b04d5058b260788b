version: 1
imports: [org.springframework.web.bind.annotation.*]
rules:
  - set: '@GetMapping("{{hello.path}}")'
    on: HelloController#hello
  # The source has `value`, of which `path` is an alias.
  - set: '@RequestMapping(path = "{{bye.path}}")'
    on: HelloController#bye
  - set: '@GetMapping(path = "{{welcome.path}}")'
    in: WelcomeController
  - generate: 'package com.acme.audit; @Retention(RUNTIME) public @interface Stage { String value(); }'
  - add: '@Stage("{{stage:production}}")'
    on: HelloController
