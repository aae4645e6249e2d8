"""For pip: builds the module and the programs with CMake, which also gets $CMAKE_ARGS."""
import importlib.util
import os
import pathlib
import re
import shlex
import shutil
import subprocess
import sys

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = pathlib.Path(__file__).absolute().parent
BUILD = "build-pip"


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        build = ROOT / BUILD
        options = ["-DQCLIFT_TESTS=OFF", f"-DPython_EXECUTABLE={sys.executable}"]
        pybind11 = importlib.util.find_spec("pybind11")
        if pybind11 and pybind11.origin:
            options.append(f"-DCMAKE_PREFIX_PATH={pathlib.Path(pybind11.origin).parent}")
        # What was found for another Python must not be used again.
        (build / "CMakeCache.txt").unlink(missing_ok=True)
        cmake("--preset", "release", "-B", str(build), *options,
              *shlex.split(os.environ.get("CMAKE_ARGS", "")))
        cmake("--build", str(build), "--target", "qclift",
              "--parallel", str(len(os.sched_getaffinity(0))))

        module = pathlib.Path(self.get_ext_fullpath(extension.name))
        (module.parent / "bin").mkdir(parents=True, exist_ok=True)
        for name in (module.name, module.name.replace("_core", "_jobs")):
            shutil.copy(build / "python" / "qclift" / name, module.parent)
        for program in ("qclift", "qclift-check", "qclift-mpi"):
            shutil.copy(build / program, module.parent / "bin")


def cmake(*arguments: str) -> None:
    if not shutil.which("cmake") or subprocess.call(["cmake", *arguments], cwd=ROOT) != 0:
        needed = re.findall(r"^build +(\S+)", (ROOT / "deploy/packages.txt").read_text(), re.M)
        sys.exit(f"qclift cannot be built. It needs these Debian packages: {' '.join(needed)}")


setup(version=re.findall(r"qclift VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      package_dir={"": "client/python"}, packages=["qclift"], py_modules=["qclift_programs"],
      package_data={"qclift": ["py.typed", "*.pyi"]},
      ext_modules=[Extension("qclift._core", [])], cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": f"{BUILD}/setuptools"}})
