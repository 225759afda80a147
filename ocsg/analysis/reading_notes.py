"""What was left out or assumed when a problem was read, as every result shows it."""

import re

from ocsg.model.instance import Instance

HEADING = "Left out or assumed when the tables were read"

_LEFT_OUT = re.compile(r"\b(ignored|left out|not read|skipped)\b")


def reading_notes(instance: Instance) -> list[str]:
    """What was left out comes first: it matters most, and a page may show only the start."""
    return sorted(instance.reading_notes, key=lambda note: not _LEFT_OUT.search(note))


def notes_paragraph(instance: Instance) -> str:
    """Empty if there are none."""
    return f"{HEADING}: {' '.join(notes)}" if (notes := reading_notes(instance)) else ""
