# On a tag: builds the executable on each platform, tests it there, and keeps it with its checksum.
name: executables

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  executable:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: windows-x64, runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 25 }
      - run: npm run build:exe
      # The other tests of the command need a POSIX shell, and some need Linux.
      - if: runner.os == 'Linux'
        run: npm run test:exe
      - if: runner.os != 'Linux'
        run: npm run test:exe -- test/twins test/storage/formats.test.js test/storage/nested.test.js
      - uses: actions/upload-artifact@v4
        with:
          name: reannotate-${{ matrix.platform }}
          path: |
            build/reannotate-*
            build/SHA256SUMS
          if-no-files-found: error
