"""`ocsg app`."""

import errno
import io
import ipaddress
import os
import socket
import stat
import sys
import threading
import time
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from ocsg.files.dashboard_files import dashboard_root
from ocsg.model.errors import InputError
from ocsg.solvers.choice import offer_files

_USUAL_PORTS = range(8501, 8601)
_WSAEACCES = 10013  # Windows refuses with it the ranges that Hyper-V and WSL reserve.
_PORT_REFUSALS = {
    errno.EADDRINUSE: "in use",
    errno.EACCES: "reserved by the system",
    _WSAEACCES: "reserved by the system",
}
_WILDCARDS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


@click.command("app")
@click.option(
    "--host", default="127.0.0.1", help="0.0.0.0 opens it to your network, with no login."
)
@click.option(
    "--port", type=click.IntRange(1, 65535), help="The first free from 8501 unless given."
)
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.option(
    "--solver-file",
    "solver_files",
    multiple=True,
    metavar="FILE.py[:NAME]",
    help="Add your own solvers to Solve and Compare. Every visitor can run them. May be repeated.",
)
@click.option(
    "--data-dir",
    type=click.Path(path_type=Path),
    help="Where workspaces are saved. Your user's data folder unless given, or OCSG_DATA_DIR.",
)
@click.option("--memory-only", is_flag=True, help="Save nothing: workspaces end with the server.")
def command(
    host: str,
    port: int | None,
    no_browser: bool,
    solver_files: tuple[str, ...],
    data_dir: Path | None = None,
    memory_only: bool = False,
) -> None:
    """Start the dashboard."""
    if data_dir and memory_only:
        raise InputError("Give either --data-dir or --memory-only, not both.")
    port = _free_port(host, port)
    if solver_files:
        click.echo(f"Your solvers: {', '.join(offer_files(solver_files))}")
    from streamlit.web import cli as streamlit  # Slow to import, and only this command needs it.

    from ocsg.ui.server import warm_up

    _outlive_the_reader()
    warm_up.start()
    _open_store(data_dir, memory_only)
    threading.Thread(target=_announce, args=(host, port, not no_browser), daemon=True).start()
    options = {
        "server.address": host,
        "server.port": port,
        # Streamlit's own greeting would look up this machine's public address on the internet.
        "server.headless": "true",
        "logger.hideWelcomeMessage": "true",
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    streamlit.main(["run", str(dashboard_root() / "app.py"), *flags], prog_name="streamlit")


class _ForgivingPipe(io.FileIO):
    def write(self, data: Any, /) -> int:
        with suppress(BrokenPipeError):
            return super().write(data)
        return len(data)


def _outlive_the_reader() -> None:
    """In `ocsg app | tee log`, Ctrl-C ends `tee` first. Streamlit would then fail at printing that
    it stops, and go on serving."""
    with suppress(OSError):
        if stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode):
            pipe = _ForgivingPipe(sys.stdout.fileno(), "w", closefd=False)
            sys.stdout = io.TextIOWrapper(pipe, sys.stdout.encoding, "replace", write_through=True)


def _open_store(data_dir: Path | None, memory_only: bool) -> None:
    """If it cannot save, the store says why, here and on every page."""
    from ocsg.ui.server.saving.folder import usual_folder
    from ocsg.ui.server.store import STORE

    STORE.open(None if memory_only else data_dir or usual_folder())
    if STORE.saver is None:
        click.echo("Workspaces are kept in memory only.")
    elif STORE.is_saving:
        click.echo(f"Workspaces are saved in {STORE.saver.folder}")


def _free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    refusals = set()
    for port in [wanted] if wanted else _USUAL_PORTS:
        try:
            with socket.create_server((host, port), family=family):
                return port
        except (OSError, TypeError) as error:
            refusal = _PORT_REFUSALS.get(getattr(error, "errno", 0))
            if refusal is None:
                raise InputError(f"Cannot listen on {host}, port {port}: {error}.") from None
            refusals.add(refusal)
    tried = f"Port {wanted}" if wanted else f"Every port from {_USUAL_PORTS[0]} to {port}"
    raise InputError(f"{tried} is {' or '.join(sorted(refusals))}. Choose another with --port.")


def _announce(host: str, port: int, open_browser: bool) -> None:
    own = _WILDCARDS.get(host, host)
    while not _answers(own, port):
        time.sleep(0.1)
    url = f"http://[{own}]:{port}" if ":" in own else f"http://{own}:{port}"
    click.echo(f"ocsg is at {url} (Ctrl-C stops it)")
    if host in _WILDCARDS:
        click.echo(f"Others open http://{socket.gethostname()}:{port}, or its IP address.")
    if not _is_loopback(host):
        click.echo("There is no login: anyone who can reach this port can use it.", err=True)
    if open_browser:
        webbrowser.open(url)


def _answers(host: str, port: int) -> bool:
    try:
        with socket.create_connection((host, port), timeout=1):
            return True
    except OSError:
        return False


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
