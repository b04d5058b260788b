# yaml-language-server: $schema=../rules.schema.json
# New annotation types, and annotations that drive edits.
version: 1
rules:
  - generate: { file: Audited.java }
  - add: '@Audited(by = "ops", roles = Role.class)'
    on: com.acme.*Service#*(..)

  # Makes @RoleAnnotation, whose default is the constant that bears @Default.
  - generate:
      forEnum: com.acme.**
      annotatedWith: GenerateAnnotation
      defaultMarker: Default
      meta: '@Tag("generated")'
  - add: '@RoleAnnotation(ADMIN)'
    on: com.acme.User#roles

  # Once the carrier is gone, a second run finds none.
  - expand: '@SimpleAnnotation'
    optional: true
  - initFields: '@InitialValue'
