# Makes Jackson read and write a Gson model as Gson does. Give jackson-annotations with --classpath, and the model's
# classes with --in. Types with a Gson adapter of their own still need a Jackson module.
version: 1
imports:
  - com.fasterxml.jackson.annotation.*
  - com.google.gson.annotations.SerializedName
rules:
  - add: '@JsonProperty({{@SerializedName.value}})'
    annotatedWith: SerializedName
  - add: '@JsonAlias({{@SerializedName.alternate}})'
    annotatedWith: [SerializedName, '!@SerializedName(alternate = {})']
    optional: true
  # Gson goes by the fields alone, leaves out nulls, and passes over unknown names.
  - add: >-
      @JsonAutoDetect(fieldVisibility = ANY, getterVisibility = NONE, isGetterVisibility = NONE,
        setterVisibility = NONE, creatorVisibility = NONE)
    on: '**'
  - add: '@JsonInclude(NON_NULL)'
    on: '**'
  - add: '@JsonIgnoreProperties(ignoreUnknown = true)'
    on: '**'
