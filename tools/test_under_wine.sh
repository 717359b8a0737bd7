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
export WINEPREFIX=$PWD/build/wine/prefix WINEDEBUG=-all

install() {
    pip install --quiet --no-compile --upgrade --target "$python/Lib/site-packages" \
        --platform win_amd64 --python-version "$version" --only-binary :all: "$@"
}

if [[ ! -d $python/Lib/site-packages/pytest ]]; then
    micromamba create --yes --quiet --prefix "$python" --platform win-64 \
        --override-channels --channel conda-forge "python=$version"
    wine winecfg -v win10
    # Wine 8 lacks functions that this module and later NumPy call. Python does without the module.
    rm -f "$python/DLLs/_wmi.pyd"
    # pip cannot tell that Windows needs colorama.
    install "$wheel" "numpy==2.1.*" colorama pytest hypothesis conllu udtools openpyxl html5lib
fi
install --no-deps "$wheel"

# Under Wine, Python does not start if a standard stream is a file, so all three are pipes.
: | wine "$python/python.exe" -m pytest "${@:2}" 2>&1 | cat
