# Builds and tests the program and the wheel on Linux, Windows and macOS. What it builds is kept as artifacts.
name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

env:
  # The crate's rust-version. A newer clippy would bring lints of its own.
  RUSTUP_TOOLCHAIN: "1.95"
  CARGO_INCREMENTAL: "0"

jobs:
  checks:
    name: Lints and every test
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - uses: Swatinem/rust-cache@v2
      - run: .ci/run

  player:
    name: Web player, npm package and sdist
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - uses: Swatinem/rust-cache@v2
      - run: scripts/player
      - run: scripts/python bindings/python/build-requirements.txt -m build --sdist --outdir dist
      - run: npm pack ./bindings/web/npm --pack-destination dist
      - uses: actions/upload-artifact@v4
        with:
          name: player
          path: assets/player
      - uses: actions/upload-artifact@v4
        with:
          name: sdist-and-npm
          path: dist

  system:
    name: Program and wheel on ${{ matrix.os }}
    needs: player
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-2025, macos-15]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 120
    env:
      VIZMORPH_PLAYER: prebuilt
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v5
        with:
          name: player
          path: assets/player
      # The oldest Python that the wheel is for.
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - uses: Swatinem/rust-cache@v2
        with:
          key: ${{ matrix.os }}
      - if: runner.os == 'Linux'
        run: scripts/packages mesa-vulkan-drivers libvulkan1

      - name: Build the program
        run: cargo build --release --locked
      - name: Export with the program
        run: |
          target/release/vizmorph doctor
          for ending in png svg pdf gif; do
            target/release/vizmorph morph datasets/cars.csv --from table --to parallel -o "$RUNNER_TEMP/año 1.$ending"
            test -s "$RUNNER_TEMP/año 1.$ending"
          done
          target/release/vizmorph play demo:tour --interactive -o "$RUNNER_TEMP/tour.html"
      # The job `checks` runs these on Linux, with the integration tests, which need Xvfb and Sway.
      - name: Run the unit tests
        if: runner.os != 'Linux'
        run: cargo test --release --locked --lib

      - name: Build the wheel for glibc 2.28
        if: runner.os == 'Linux'
        run: scripts/wheel
      - name: Build the wheel
        if: runner.os != 'Linux'
        run: |
          python -m pip install --requirement bindings/python/build-requirements.txt
          python -m maturin build --release --out target/wheels
      - name: Install the wheel and try it
        run: |
          python -m pip install target/wheels/vizmorph-*.whl
          python -I tests/systems/check_install.py

      - uses: actions/upload-artifact@v4
        with:
          name: vizmorph-${{ matrix.os }}
          path: |
            target/release/vizmorph
            target/release/vizmorph.exe
            target/wheels/vizmorph-*.whl
