# On every push to a branch: the linters, the type checker and the tests.
name: ci

on:
  push:
    branches: ['**']

permissions:
  contents: read

jobs:
  ci:
    # The image has Maven, and .ci/run installs Wine with apt.
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      # The last version becomes the default.
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: |
            25
            17
      - uses: mamba-org/setup-micromamba@v2
        with: { init-shell: none }
      # These JDKs are not installed beside each other, so the tests would find only the default one.
      - run: REANNOTATE_JDKS="$JAVA_HOME_17_X64:$JAVA_HOME_25_X64" .ci/run
