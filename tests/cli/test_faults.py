import sys

import pytest

from ocsg.cli import convert
from ocsg.cli.main import main


@pytest.fixture
def failing_with(monkeypatch, capsys):
    def run(error):
        def fail(*_):
            raise error

        monkeypatch.setattr(convert.command, "parse_args", fail)
        monkeypatch.setattr(sys, "argv", ["ocsg", "convert"])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, capsys.readouterr().err.strip()

    monkeypatch.delenv("OCSG_TRACEBACK", raising=False)
    return run


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (EOFError("Ran out of input"), "EOFError: Ran out of input"),
        (RuntimeError("\nFirst line\nSecond line"), "RuntimeError: First line"),
        (MemoryError(), "MemoryError"),
    ],
)
def test_an_unexpected_error_is_one_line(failing_with, error, cause):
    line = f"Error: ocsg stopped unexpectedly ({cause}). Set OCSG_TRACEBACK=1 for the traceback."
    assert failing_with(error) == (1, line)


def test_the_traceback_can_be_asked_for(failing_with, monkeypatch):
    monkeypatch.setenv("OCSG_TRACEBACK", "1")
    code, printed = failing_with(EOFError("Ran out of input"))
    assert code == 1
    assert printed.startswith("Traceback")
    assert printed.endswith("EOFError: Ran out of input")


def test_ctrl_c_is_quiet_even_when_wrapped(failing_with):
    wrapped = SystemError("returned a result with an exception set")
    wrapped.__cause__ = KeyboardInterrupt()
    assert failing_with(KeyboardInterrupt()) == failing_with(wrapped) == (130, "")
