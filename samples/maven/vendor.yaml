# Gives the fields of a class of Commons Lang other names in JSON.
version: 1
# These warn that Commons Lang cannot see Gson under OSGi (stale-index) or on the module path (missing-requires).
# This program has both on its class path.
allow: [stale-index, missing-requires]
rules:
  - add: '@SerializedName("item")'
    on: org.apache.commons.lang3.tuple.MutablePair#left
  - add: '@SerializedName("count")'
    on: org.apache.commons.lang3.tuple.MutablePair#right
