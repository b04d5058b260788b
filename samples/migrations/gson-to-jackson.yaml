# Makes Jackson read and write a Gson model as Gson does. Give Gson and jackson-annotations with --classpath, and the
# model's classes with --in.
#
# Annotations on the model do not cover these, so configure Jackson for them: types with a Gson adapter, classes with
# no constructor that takes no arguments, dates, byte[] and char[], and null values and enum keys in maps.
version: 1
imports:
  - com.fasterxml.jackson.annotation.*
  - com.google.gson.annotations.SerializedName
rules:
  # Gson skips a transient field, while @JsonProperty would make Jackson write it.
  - add: '@JsonProperty({{@SerializedName.value}})'
    annotatedWith: SerializedName
    modifier: '!transient'
  - add: '@JsonAlias({{@SerializedName.alternate}})'
    annotatedWith: [SerializedName, '!@SerializedName(alternate = {})']
    modifier: '!transient'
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
