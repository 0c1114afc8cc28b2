"""Checking for the system libraries that Qt needs on Linux, before Qt aborts with a misleading message.

Run as a module it checks what the tests need; `--yes` installs without asking.
"""

import ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

# Library to Debian and Ubuntu package, from the NEEDED entries of PySide6's own files.
_ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libbrotlidec.so.1": "libbrotli1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libzstd.so.1": "libzstd1",
}
_X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_WAYLAND = {"libwayland-client.so.0": "libwayland-client0", "libwayland-cursor.so.0": "libwayland-cursor0"}


def has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing(platform: str | None = None) -> dict[str, str]:
    """What a Qt platform needs and this machine lacks, with the package for each; by default Qt's own choice."""
    if sys.platform != "linux":
        return {}
    platform = platform or os.environ.get("QT_QPA_PLATFORM") or ("xcb" if os.environ.get("DISPLAY") else "wayland")
    needed = _ALWAYS | (_X11 if "xcb" in platform else {}) | (_WAYLAND if "wayland" in platform else {})
    lacking = {library: package for library, package in needed.items() if not _loads(library)}
    if shutil.which("apt-get") and not any(Path("/usr/share/fonts").glob("*")):
        lacking["a font"] = "fonts-dejavu-core"
    return lacking


def ensure(platform: str | None = None, *, ask: bool = True) -> bool:
    """Name what is missing and offer to install it. Returns whether Qt can start."""
    lacking = missing(platform)
    if not lacking:
        return True
    packages = sorted(lacking.values())
    print(f"Qt needs system libraries that are missing here: {', '.join(lacking)}.", file=sys.stderr)
    if not shutil.which("apt-get"):
        print(f"Install them with your package manager. Debian calls them: {' '.join(packages)}", file=sys.stderr)
        return False
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]  # type: ignore[attr-defined, unused-ignore]
    print(f"To install them: {' '.join([*apt, 'install', *packages])}", file=sys.stderr)
    if not shutil.which(apt[0]) or (ask and not _agrees()):
        return False
    subprocess.call([*apt, "update", "-qq"])
    subprocess.call([*apt, "install", "-y", "-qq", *packages])
    return not missing(platform)


def _agrees() -> bool:
    try:
        return sys.stdin.isatty() and input("Install them now? [y/N] ").strip().lower() in ("y", "yes")
    except EOFError:
        return False


if __name__ == "__main__":
    sys.exit(0 if ensure("offscreen", ask="--yes" not in sys.argv) else 1)
