# Builds wheels and binaries, tries each on its own platform, and keeps them. It publishes nothing.
name: Wheels and binaries

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      TARGET: ${{ matrix.target }}
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install the build tools
        run: |
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
          pip install --requirement .ci/build-requirements.txt

      - name: Build for an old glibc
        if: runner.os == 'Linux'
        run: |
          maturin build --release --zig --compatibility manylinux2014 --out dist
          cargo zigbuild --release --locked --target "$TARGET.2.17"
      - name: Build
        if: runner.os != 'Linux'
        run: |
          maturin build --release --out dist
          cargo build --release --locked --target "$TARGET"

      - name: Solve with the wheel, and check with the binary
        run: |
          pip install dist/*.whl
          python -m menusmith solve examples/games/pricing.json --certificate pricing.cert.json
          "target/$TARGET/release/menusmith" check pricing.cert.json --game examples/games/pricing.json
      - name: Pack the binary
        run: .ci/pack "target/$TARGET/release/menusmith" "dist/menusmith-$TARGET"

      # The LGPL of `malachite` asks that the source go with every binary.
      - name: Pack the source
        if: matrix.target == 'x86_64-unknown-linux-gnu'
        run: maturin sdist --out dist
      - uses: actions/upload-artifact@v6
        with:
          name: menusmith-${{ matrix.target }}
          path: dist
