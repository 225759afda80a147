"""Finds Chromium. Run as a script, it installs one unless there is one.

It needs only the standard library, so it can run while the project's dependencies are installed.
"""

import os
import shutil
import subprocess
import sys

# The headless shell draws the same pages, with no browser window around them to pay for.
_PROGRAMS = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
_APT_INSTALL = "apt-get", "install", "-yqq", "--no-install-recommends"
_DEBIAN_PACKAGES = "chromium-headless-shell", "fonts-liberation"


def chromium_path() -> str | None:
    """$CHROMIUM, or one on the PATH; None leaves it to Playwright's own."""
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _PROGRAMS)), None)


def _succeeds(*command):
    return subprocess.run(command, check=False).returncode == 0


def _from_debian():
    return (
        shutil.which("apt-get")
        and os.geteuid() == 0
        and _succeeds("apt-get", "update", "-qq")
        and _succeeds("env", "DEBIAN_FRONTEND=noninteractive", *_APT_INSTALL, *_DEBIAN_PACKAGES)
    )


def _from_playwright():
    return _succeeds(sys.executable, "-m", "playwright", "install", "--only-shell", "chromium")


if __name__ == "__main__":
    if "--debian-only" in sys.argv:  # Playwright is not there yet, so a failure is not final.
        if not chromium_path():
            _from_debian()
    elif not (chromium_path() or _from_debian() or _from_playwright()):
        sys.exit("Chromium could not be installed. Install it, or set CHROMIUM to its path.")
