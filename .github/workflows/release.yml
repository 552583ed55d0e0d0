# Builds the source archive and every wheel, and tests each wheel on its own system.
# It publishes nothing: the owner uploads the artifacts of a run.
name: Release

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  source:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: pipx run build --sdist
      - name: Build the kernels that every wheel carries for binary bundles
        run: python3 ntt/_bundle/runtime/compiling.py g++ kernels.gz && test -s kernels.gz
      - name: Collect the licence notices of the runtimes that the wheels link in
        run: |
          sudo apt-get update && sudo apt-get install -y mingw-w64-common
          mkdir -p notices/Linux notices/Windows
          cp /usr/share/doc/libstdc++6/copyright notices/Linux/gcc-runtime.txt
          cp /usr/share/doc/libstdc++6/copyright notices/Windows/gcc-runtime.txt
          cp /usr/share/doc/mingw-w64-common/copyright notices/Windows/mingw-w64.txt
      - uses: actions/upload-artifact@v4
        with:
          name: source
          path: dist/*.tar.gz
      - uses: actions/upload-artifact@v4
        with:
          name: kernels
          path: |
            kernels.gz
            notices

  wheels:
    needs: source
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    steps:
      - name: Keep the line ends of the source, which bundles copy
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v5
        with:
          name: kernels
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      # The options are under [tool.cibuildwheel] in pyproject.toml.
      - run: |
          python -m pip install "cibuildwheel>=4,<5"
          python -m cibuildwheel --output-dir wheelhouse
      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ matrix.os }}
          path: wheelhouse/*.whl
