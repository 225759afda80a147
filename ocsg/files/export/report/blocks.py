"""What a report is made of. All text is plain; the template escapes it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal

import pandas as pd
import plotly.graph_objects as go

CHART_WIDTH = 860  # Pixels. The page is no wider, so that paper gets the screen's picture.
_MOST_TERMS = 20


@dataclass(frozen=True)
class Text:
    words: str
    kind: Literal["paragraph", "lead", "note", "heading", "command"] = "paragraph"


@dataclass(frozen=True)
class Terms:
    """Sentences by the name that they are about."""

    entries: Mapping[str, str]
    kind: str = "terms"


@dataclass(frozen=True)
class Chart:
    figure: go.Figure
    caption: str
    kind: str = "chart"


@dataclass(frozen=True)
class TableBlock:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1  # The leading ones; the others are figures, set to the right.
    has_total: bool = False
    kind: str = "table"


@dataclass(frozen=True)
class Attachment:
    label: str
    file_name: str
    content: str
    kind: str = "attachment"


Block = Text | Terms | Chart | TableBlock | Attachment


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


def notes(*sentences: str) -> list[Block]:
    return [Text(sentence, "note") for sentence in sentences if sentence]


def leading_terms(entries: Mapping[str, str], ranked_as: str) -> list[Block]:
    """The first of many, with a note that says so. `ranked_as` reads like 'largest changes'."""
    if len(entries) <= _MOST_TERMS:
        return [Terms(entries)] if entries else []
    first = dict(islice(entries.items(), _MOST_TERMS))
    return [Terms(first), *notes(f"These are the {_MOST_TERMS} {ranked_as}, of {len(entries):,}.")]


def table_of(frame: pd.DataFrame) -> TableBlock:
    """Of a table whose cells are text already."""
    header = [title[0].upper() + title[1:] if title[1:] else title for title in frame.columns]
    return TableBlock(header, [list(map(str, row)) for row in frame.itertuples(index=False)])
