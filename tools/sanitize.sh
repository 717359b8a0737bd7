#!/usr/bin/env bash
# Builds a copy of hmmtag with AddressSanitizer, and runs the fuzzer and the tests on it.
#
#     tools/sanitize.sh [SECONDS_OF_FUZZING [PYTEST_ARGUMENT...]]
#
# It needs GCC on Linux, and a `python` that has the test extra, Cython and setuptools.
set -euo pipefail
cd "$(dirname "$0")/.."
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$copy"
cd "$copy"

# Spare room in the scratch buffers would hide an overrun, and -O1 builds far sooner.
sed -i 's|size + size // 2 + 1024|size + 1|g' src/hmmtag/tokens/buffers.pxd
sed -i 's|"-O3", "-g0"|"-O1", "-g1", "-fsanitize=address"|' setup.py
LDFLAGS=-fsanitize=address python setup.py --quiet build_ext --inplace

LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)"
export LD_PRELOAD ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc PYTHONPATH="$copy/src:$copy/tests"
python tools/fuzz.py "${1:-180}"
# The sanitizer needs much memory of its own, and hangs where a workbook meets its limit. Java does
# not run under it. With no spare room, a very long sentence or run takes quadratic time.
python -m pytest -q -k "not memory and not many_cells_share and not very_long and not long_run" \
    --ignore tests/integrations "${@:2}"
