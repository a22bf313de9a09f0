# Builds and tests a wheel and a binary on each system, and attaches them to the release of a tag.
name: release

"on":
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
        system: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2025]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(cargo pkgid | sed 's/.*[#@]//')"
      - run: rustup update stable
      - name: Gather the licences of the crates, which maturin puts in the wheel
        run: packaging/list-licences > LICENSE-THIRD-PARTY
      - name: Test the library
        run: cargo test --locked --lib --test library
      - name: Test the command line
        if: runner.os == 'Linux'
        run: cargo test --locked --test cli --test docs
      - if: runner.os == 'Windows'
        run: packaging/use-windows-scripts
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --strip --out dist
          manylinux: 2_28
      - name: Install the wheel, and run every name
        run: |
          python -m pip install dist/*.whl
          scripts=$(python -c 'import sysconfig; print(sysconfig.get_path("scripts"))')
          if [ "$RUNNER_OS" = Windows ]; then script=.cmd program=.exe; fi
          packaging/try-names "$scripts" "${script:-}"
          mkdir alone && cp "$scripts/fy-tool${program:-}" LICENSE LICENSE-THIRD-PARTY README.md alone
          cp -r man completions alone
          tar -czf "dist/fy-tool-$RUNNER_OS-$RUNNER_ARCH.tar.gz" -C alone .
          alone/fy-tool --install-links
          packaging/try-names alone "${program:-}"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: dist

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
