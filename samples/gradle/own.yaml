version: 1
rules:
  - set: '@SerializedName("{{name}}")'
    on: com.acme.App#pair
