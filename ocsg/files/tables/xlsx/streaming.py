"""Goes through a large XML part at the speed of the C parser, holding little of it at a time."""

import io
from collections.abc import Generator, Iterator
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from defusedxml.ElementTree import iterparse

from ocsg.model.limits import MAX_FILE_BYTES

MOST_TAGS_AT_ONCE = 100_000  # A full row has 16,384 cells.
_CHUNK_BYTES = 2**12  # So little that its elements are gone before the garbage collector looks.


class OversizedElementError(Exception):
    pass


def elements(xml: bytes, path: str) -> Iterator[Element]:
    """Those at a path below the root, such as 'sheetData/row'. All else is dropped on the way."""
    # Entities can only be declared before the root, so the slow, wary parser need go no further.
    _, root = next(iterparse(io.BytesIO(xml), ["start"], forbid_dtd=True))
    tags = [root.tag, *(namespace(root) + name for name in path.split("/"))]
    builder = TreeBuilder()
    holder = builder.start("holder", {})  # The parser keeps the root to itself until the end.
    parser = XMLParser(target=builder)
    held_tags = held_bytes = 0
    source = io.BytesIO(xml)
    # The parser starts an unfinished tag afresh with each chunk, so a long one gets larger chunks.
    while chunk := source.read(max(_CHUNK_BYTES, held_bytes // 4)):
        parser.feed(chunk)
        held_tags, held_bytes = held_tags + chunk.count(b"<"), held_bytes + len(chunk)
        if (yield from _take_complete(holder, tags, is_open=True)):
            held_tags = held_bytes = 0
        elif held_tags > MOST_TAGS_AT_ONCE or held_bytes > MAX_FILE_BYTES:
            raise OversizedElementError
    parser.close()
    yield from _take_complete(holder, tags, is_open=False)


def namespace(element: Element) -> str:
    """With its braces. Excel's 'Strict Open XML' has other ones than an ordinary workbook."""
    return element.tag[: element.tag.find("}") + 1]


def _take_complete(
    parent: Element, tags: list[str], is_open: bool, is_wanted: bool = True
) -> Generator[Element, None, bool]:
    """Removes what is complete, yields what of it is at `tags`, and tells whether there was any.

    While `parent` is still being parsed, so may its last child be.
    """
    complete = parent[:-1] if is_open else parent[:]
    del parent[: len(complete)]
    tag, *below = tags
    wanted = [child for child in complete if child.tag == tag] if is_wanted else []
    if not below:
        yield from wanted
        return bool(complete)
    for child in wanted:
        yield from _take_complete(child, below, is_open=False)
    if len(parent):
        last = parent[0]
        if (yield from _take_complete(last, below, True, is_wanted and last.tag == tag)):
            return True
    return bool(complete)
