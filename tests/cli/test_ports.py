import errno
import socket
from contextlib import nullcontext

import pytest

from ocsg import InputError
from ocsg.cli.app import _free_port

WSAEACCES = 10013


@pytest.fixture
def refusals(monkeypatch):
    """Maps a port to the error number that listening on it gives."""
    refusals = {}

    def create_server(address, family):
        if address[1] in refusals:
            raise OSError(refusals[address[1]], "Refused")
        return nullcontext()

    monkeypatch.setattr(socket, "create_server", create_server)
    return refusals


def test_used_and_reserved_ports_are_passed_over(refusals):
    refusals |= {8501: errno.EACCES, 8502: errno.EADDRINUSE, 8503: WSAEACCES}
    assert _free_port("127.0.0.1", None) == 8504


def test_a_reserved_port_that_was_asked_for_is_not_called_used(refusals):
    refusals[80] = errno.EACCES
    with pytest.raises(InputError, match=r"^Port 80 is reserved by the system\."):
        _free_port("127.0.0.1", 80)


def test_when_all_fail_the_range_and_the_causes_are_named(refusals):
    refusals |= dict.fromkeys(range(8501, 8601), errno.EACCES) | {8510: errno.EADDRINUSE}
    with pytest.raises(InputError, match="Every port from 8501 to 8600 is in use or reserved"):
        _free_port("127.0.0.1", None)


def test_a_fault_of_the_host_ends_the_search(refusals):
    refusals[8501] = errno.EADDRNOTAVAIL
    with pytest.raises(InputError, match=r"Cannot listen on 127\.0\.0\.1, port 8501"):
        _free_port("127.0.0.1", None)
