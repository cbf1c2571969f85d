name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  run:
    runs-on: ubuntu-24.04
    # `.ci/run` installs Debian 12's packages as root, and the proofs are written for its Coq.
    container: rust:1.95-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: site
          path: target/site
