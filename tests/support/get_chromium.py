"""Installs Chromium for the browser tests, unless there is one."""

import os
import shutil
import subprocess
import sys

from tests.support.browser import chromium_path


def succeeds(*command):
    return subprocess.run(command, check=False).returncode == 0


def from_debian():
    return (
        shutil.which("apt-get")
        and os.geteuid() == 0
        and succeeds("apt-get", "update", "-qq")
        and succeeds(
            "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "-yqq", "chromium"
        )
    )


def from_playwright():
    return succeeds(sys.executable, "-m", "playwright", "install", "chromium")


if __name__ == "__main__" and not (chromium_path() or from_debian() or from_playwright()):
    sys.exit("Chromium could not be installed. Install it, or set CHROMIUM to its path.")
