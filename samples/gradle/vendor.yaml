# Gives the fields of a class of Commons Lang other names in JSON.
version: 1
# As an OSGi bundle or a module, Commons Lang could not see Gson. This program has both on its class path.
allow: [stale-index, missing-requires]
rules:
  - add: '@SerializedName("item")'
    on: org.apache.commons.lang3.tuple.MutablePair#left
  - add: '@SerializedName("count")'
    on: org.apache.commons.lang3.tuple.MutablePair#right
