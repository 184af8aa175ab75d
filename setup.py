"""Has make build libbraidfold, and puts it into the Python package. BUILD is as for make."""
import os
import re
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

BUILD = os.environ.get("BUILD", "build")
VERSION = re.findall(r"^VERSION := (\S+)", Path("Makefile").read_text(), re.MULTILINE)[0]


class BuildWithMake(build_ext):  # type: ignore[misc]
    def get_ext_filename(self, name: str) -> str:
        return name.replace(".", os.sep) + ".so"  # ctypes loads it, in any version of Python

    def build_extension(self, extension: Extension) -> None:
        library = f"{BUILD}/libbraidfold.so"
        subprocess.run(["make", f"-j{len(os.sched_getaffinity(0))}", library], check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(Path(library).read_bytes())


setup(version=VERSION,
      ext_modules=[Extension("braidfold.libbraidfold", sources=[])],
      cmdclass={"build_ext": BuildWithMake},
      options={"build": {"build_base": f"{BUILD}/python"}})
