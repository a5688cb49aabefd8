"""The Pythons on this computer that can run paaltoets."""

import json
import subprocess
import sys
from contextlib import suppress
from typing import NamedTuple

_ASK = """
import json, sys, sysconfig
usual = sys.maxsize > 2**32 and not sysconfig.get_config_var("Py_GIL_DISABLED") and sys.implementation.name == "cpython"
print(json.dumps([usual, sys.executable, sys.version_info[:2], sysconfig.get_platform()]))
"""
_OLDEST = (3, 11)
_NEWEST_WITH_OCR = (3, 14)  # as the markers in pyproject.toml


class Python(NamedTuple):
    path: str
    version: tuple[int, int]
    platform: str

    @property
    def has_ocr(self) -> bool:
        return self.version <= _NEWEST_WITH_OCR and self.platform != "win-arm64"

    @property
    def venv(self) -> str:
        return f"venv-{self.version[0]}.{self.version[1]}-{self.platform.rpartition('-')[2]}"


def suitable() -> list[Python]:
    paths = dict.fromkeys([sys.executable, *_registered()])
    return [python for path in paths if (python := described(path))]


def described(path: str) -> Python | None:
    """None when it does not start, or is too old, 32-bit or free-threaded: the libraries have no wheels for those."""
    with suppress(OSError, ValueError, subprocess.SubprocessError):
        answer = subprocess.run([path, "-I", "-c", _ASK], stdin=subprocess.DEVNULL, capture_output=True, timeout=60)
        usual, executable, (major, minor), platform = json.loads(answer.stdout)
        if usual and (major, minor) >= _OLDEST:
            return Python(executable, (major, minor), platform)
    return None


def _registered() -> list[str]:
    """Installers list their Python in the registry (PEP 514), also when they leave it off the path."""
    paths: list[str] = []
    if sys.platform == "win32":
        import winreg

        for root in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
            with suppress(OSError), winreg.OpenKey(root, r"Software\Python\PythonCore", access=access) as versions:
                for index in range(winreg.QueryInfoKey(versions)[0]):
                    place = rf"{winreg.EnumKey(versions, index)}\InstallPath"
                    with suppress(OSError), winreg.OpenKey(versions, place, access=access) as key:
                        paths.append(winreg.QueryValueEx(key, "ExecutablePath")[0])
    return paths
