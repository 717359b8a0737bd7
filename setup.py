"""Builds the Cython modules. Everything else is in pyproject.toml."""

import sys

from Cython.Build import cythonize
from setuptools import Extension, setup

# Fused multiply-adds round differently, and would make tags depend on the processor.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-fno-math-errno", "-ffp-contract=off"]
# Cython's own helpers are compiled once, here. In every module, they would double the build's time.
RUNTIME = "hmmtag.tokens._runtime"

setup(
    ext_modules=cythonize(
        [
            Extension("*", ["src/hmmtag/**/*.pyx"], include_dirs=["src"], extra_compile_args=FLAGS),
            Extension(RUNTIME, ["src/hmmtag/tokens/_runtime.c"], extra_compile_args=FLAGS),
        ],
        build_dir="build/cython",
        include_path=["src"],
        shared_utility_qualified_name=RUNTIME,
    ),
    options={"build_ext": {"parallel": True}},
)
