"""A desktop shortcut that starts this very installation."""

import os
import re
import shlex
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtGui import QIcon

from tripoint.engine.errors import TripointError
from tripoint.engine.text import tr
from tripoint.records.files import data_folder, write_file
from tripoint.resources import FOLDER

# The values come through the environment, so that no path is ever read as PowerShell.
_WINDOWS = (
    "$s = (New-Object -ComObject WScript.Shell).CreateShortcut($env:LINK); $s.TargetPath = $env:TARGET; "
    "$s.Arguments = $env:ARGUMENTS; $s.IconLocation = $env:ICON; $s.Save()"
)


def desktop() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DesktopLocation))


def make_shortcut(arguments: Sequence[str], platform: str = sys.platform) -> Path:
    """`arguments` are those of the `tripoint` command."""
    command = [sys.executable, "-m", "tripoint.cli", *arguments]
    try:
        desktop().mkdir(parents=True, exist_ok=True)
        if platform == "win32":
            return _windows_link(command)
        if platform == "darwin":
            path, text = desktop() / "Tripoint.command", f"#!/bin/sh\nexec {shlex.join(command)}\n"
        else:
            path, text = desktop() / "tripoint.desktop", _desktop_entry(command)
        write_file(path, text.encode())
        path.chmod(0o755)
    except (OSError, subprocess.SubprocessError) as error:
        raise TripointError(tr("{path} cannot be written: {why}", path=desktop(), why=error)) from error
    return path


def _desktop_entry(command: Sequence[str]) -> str:
    """The Desktop Entry Specification escapes an argument twice: for its quotes, then as a string."""
    quoted = " ".join('"' + re.sub(r'(["`$\\])', r"\\\1", word) + '"' for word in command)
    line = quoted.replace("\\", "\\\\").replace("%", "%%").replace("\n", "\\n")
    keys = {
        "Type": "Application",
        "Name": "Tripoint",
        "Exec": line,
        "Icon": FOLDER / "icon.svg",
        "Categories": "Science;",
    }
    return "[Desktop Entry]\n" + "".join(f"{key}={value}\n" for key, value in keys.items())


def _windows_link(command: Sequence[str]) -> Path:
    link, icon, quiet = (
        desktop() / "Tripoint.lnk",
        data_folder() / "tripoint.ico",
        Path(command[0]).with_name("pythonw.exe"),
    )
    icon.parent.mkdir(parents=True, exist_ok=True)
    QIcon(str(FOLDER / "icon.svg")).pixmap(256).save(str(icon))
    values = {
        "LINK": str(link),
        "TARGET": str(quiet) if quiet.exists() else command[0],
        "ARGUMENTS": subprocess.list2cmdline(command[1:]),
        "ICON": str(icon),
    }
    shell = ["powershell", "-NoProfile", "-NonInteractive", "-Command", _WINDOWS]
    subprocess.run(shell, env={**os.environ, **values}, check=True, capture_output=True, timeout=30)
    return link
