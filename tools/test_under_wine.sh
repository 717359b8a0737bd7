#!/usr/bin/env bash
# Runs the tests on Windows' Python under Wine, with a wheel from tools/build_wheels.py.
#
#     tools/test_under_wine.sh dist/hmmtag-*-cp312-cp312-win_amd64.whl [PYTEST_ARGUMENT...]
#
# It needs Wine, micromamba and pip. Python and Wine's own files are kept in build/wine.
set -euo pipefail
wheel=$(realpath "$1")
cd "$(dirname "$0")/.."
[[ $wheel =~ -cp3([0-9]+)-win_amd64\.whl$ ]] || { echo "$1: not a wheel for Windows." >&2; exit 2; }
version=3.${BASH_REMATCH[1]}
python=$PWD/build/wine/python$version
# Wine's own C library lacks functions that NumPy calls. Microsoft's comes with this Python.
export WINEPREFIX=$PWD/build/wine/prefix WINEDEBUG=-all WINEDLLOVERRIDES=ucrtbase=n,b

install() {
    pip install --quiet --no-compile --upgrade --target "$python/Lib/site-packages" \
        --platform win_amd64 --python-version "$version" --only-binary :all: "$@"
}

if [[ ! -d $python/Lib/site-packages/pytest ]]; then
    micromamba create --yes --quiet --prefix "$python" --platform win-64 \
        --override-channels --channel conda-forge "python=$version"
    wine winecfg -v win10
    # Wine 8 lacks what these two call, and Python does without them.
    rm -f "$python/DLLs/_wmi.pyd"
    echo 'import _winapi; vars(_winapi).pop("CopyFile2", None)' >"$python/Lib/site-packages/wine.pth"
    # Nor has it this function, which every extension written in Rust calls: Polars, for one.
    pip install --quiet --upgrade --target build/wine/zig ziglang
    echo 'char SystemFunction036(void *, unsigned); __declspec(dllexport)
        int ProcessPrng(void *to, unsigned size) { return SystemFunction036(to, size); }' \
        >build/wine/random.c
    PYTHONPATH=build/wine/zig python3 -m ziglang cc -target x86_64-windows-gnu -shared \
        build/wine/random.c -ladvapi32 -o "$python/bcryptprimitives.dll"
    # pip cannot tell that Windows needs the last two.
    install "${wheel}[test]" colorama tzdata
fi
install --no-deps "$wheel"

# Tests change to a folder on another drive, so this path needs its own drive's letter.
[[ -z ${HMMTAG_TREEBANKS:-} ]] || HMMTAG_TREEBANKS=Z:$(realpath "$HMMTAG_TREEBANKS")

# Under Wine, Python does not start if a standard stream is a file, so all three are pipes.
: | wine "$python/python.exe" -m pytest "${@:2}" 2>&1 | cat
