"""Builds the Cython modules. Everything else is in pyproject.toml."""

import sys

from Cython.Build import cythonize
from setuptools import Extension, setup

# Fused multiply-adds round differently, and would make tags depend on the processor.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-fno-math-errno", "-ffp-contract=off"]

setup(
    ext_modules=cythonize(
        [Extension("*", ["src/hmmtag/**/*.pyx"], include_dirs=["src"], extra_compile_args=FLAGS)],
        build_dir="build/cython",
        include_path=["src"],
    ),
    options={"build_ext": {"parallel": True}},
)
