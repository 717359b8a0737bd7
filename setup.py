"""Builds the Cython modules. Everything else is in pyproject.toml.

Where there is no C compiler, the build asks for ziglang, which is one in a wheel. It compiles for
other platforms too: tools/build_wheels.py names a platform and its Python in HMMTAG_ZIG_TARGET
and HMMTAG_ZIG_PYTHON.
"""

import os
import platform
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# Fused multiply-adds round differently, and would make tags depend on the processor.
FLAGS = ["-O3", "-g0", "-fno-math-errno", "-ffp-contract=off"]
# Cython's own helpers are compiled once, here. In every module, they would double the build's time.
RUNTIME = "hmmtag.tokens._runtime"


def has_compiler():
    if sys.platform == "win32":
        return (
            False  # Microsoft's, the only one that setuptools looks for, lacks the vector kernels.
        )
    if os.environ.get("CC"):
        return True
    if not shutil.which(shlex.split(sysconfig.get_config_var("CC") or "cc")[0]):
        return False
    # Every Mac has a clang, but until the developer tools are installed it only offers them.
    return sys.platform != "darwin" or not subprocess.call(
        ["/usr/bin/xcode-select", "-p"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )


def zig_target():
    """The platform that ziglang is to compile for, or None if the system's compiler will do."""
    if "HMMTAG_ZIG_TARGET" in os.environ:
        return os.environ["HMMTAG_ZIG_TARGET"]
    if has_compiler():
        return None
    # On Windows, platform.machine() gives the processor even to a Python that is emulated on it.
    machine = sysconfig.get_platform()[4:] if sys.platform == "win32" else platform.machine()
    machine = {"amd64": "x86_64", "arm64": "aarch64"}.get(machine, machine)
    if sys.platform != "linux":
        system = {"win32": "windows-gnu", "darwin": "macos.11.0"}.get(sys.platform, "native")
        return f"{machine}-{system}"
    library, _ = platform.libc_ver()
    return f"{machine}-linux-{'gnu.2.27' if library == 'glibc' else 'musl'}"


def python_headers():
    if "HMMTAG_ZIG_PYTHON" in os.environ:
        return next(Path(os.environ["HMMTAG_ZIG_PYTHON"], "include").rglob("Python.h")).parent
    return Path(sysconfig.get_path("include"))


def check_python_headers():
    if not (python_headers() / "Python.h").exists():
        version = sysconfig.get_python_version()
        sys.exit(
            f"hmmtag needs Python's C headers: install the package python{version}-dev "
            "(Debian, Ubuntu) or python3-devel (Fedora, SUSE), and try again."
        )


def zig_command(target):
    headers = python_headers()
    # Unless told otherwise, zig uses all the instructions of the processor that it runs on.
    command = [sys.executable, "-m", "ziglang", "cc", "-target", target, "-mcpu=baseline"]
    command += [*FLAGS, "-fwrapv", "-DNDEBUG", "-shared", "-s", "-Isrc", f"-I{headers}"]
    if "windows" in target:
        # Python 3.11 defines MS_WIN64 only for Microsoft's compiler.
        library = max((headers.parent / "libs").glob("python3[0-9]*.lib"))
        return [*command, "-DMS_WIN64=", library]
    if "macos" in target:
        return [*command, "-undefined", "dynamic_lookup"]
    # Debian keeps a part of pyconfig.h in the folder above.
    return [*command, "-fPIC", "-idirafter", headers.parent]


class BuildModules(build_ext):
    def run(self):
        # Not sooner, since pip runs this file three times and a source archive needs no C.
        from Cython.Build import cythonize

        check_python_headers()
        translated = cythonize(
            self.extensions,
            build_dir="build/cython",
            include_path=["src"],
            shared_utility_qualified_name=RUNTIME,
            nthreads=min(os.cpu_count() or 1, 8),
        )
        by_name = {module.name: module for module in translated}
        for module in self.extensions:
            module.sources = by_name[module.name].sources
            module.depends = by_name[module.name].depends
        super().run()

    def build_extension(self, module):
        if ZIG_TARGET is None:
            super().build_extension(module)
            return
        # For Windows, zig writes an import library beside the module, which no wheel should hold.
        built = Path(self.get_ext_fullpath(module.name))
        draft = Path(self.build_temp, module.name, built.name)
        for path in (built, draft):
            path.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run([*zig_command(ZIG_TARGET), *module.sources, "-o", draft], check=True)
        shutil.move(draft, built)


def extensions():
    sources = {RUNTIME: Path("src/hmmtag/tokens/_runtime.c")}
    for path in sorted(Path("src").rglob("*.pyx")):
        sources[".".join(path.with_suffix("").parts[1:])] = path
    return [
        Extension(name, [path.as_posix()], include_dirs=["src"], extra_compile_args=FLAGS)
        for name, path in sources.items()
    ]


ZIG_TARGET = zig_target()

if __name__ == "__main__":  # Cython's workers may import this file.
    setup(
        ext_modules=extensions(),
        cmdclass={"build_ext": BuildModules},
        options={"build_ext": {"parallel": True}},
        setup_requires=["ziglang>=0.17.1,<0.18"] if ZIG_TARGET else [],
    )
