"""What it costs to refuse a file past a limit, against reading the largest problem allowed."""

import io
import struct
import time
import tracemalloc
import zipfile
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from benchmarks.reporting import print_table
from ocsg import InputError, Instance, generate
from ocsg.files.reading import read_instance
from ocsg.files.writing import instance_bytes
from ocsg.model.limits import MAX_AGENTS, MAX_CELLS, MAX_FILE_BYTES, MAX_RESOURCES

ROOM = MAX_FILE_BYTES - 100_000
SHEET = "xl/worksheets/sheet1.xml"


def largest_problem() -> Instance:
    rng = np.random.default_rng(1)
    tasks = MAX_CELLS // (MAX_AGENTS * MAX_RESOURCES)
    links = np.triu(rng.random((MAX_AGENTS, MAX_AGENTS)), 1)
    return Instance(
        capacity=rng.integers(0, 10**9, (MAX_AGENTS, MAX_RESOURCES)),
        unit_cost=rng.random((MAX_AGENTS, MAX_RESOURCES)),
        demand=rng.integers(0, 10**9, (tasks, MAX_RESOURCES)),
        reward=rng.random(tasks),
        communication=links + links.T,
    )


def filled(piece: bytes, size: int = ROOM) -> bytes:
    return piece * (size // len(piece))


def workbook_with(rows: bytes) -> bytes:
    """A small workbook with more XML at the end of its Agents sheet."""
    small = instance_bytes(generate(2, 1, 1), ".xlsx")
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(small)) as source,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for path in sorted(source.namelist(), key=lambda path: path == SHEET):
            more = rows if path == SHEET else b""
            target.writestr(
                path, source.read(path).replace(b"</sheetData>", more + b"</sheetData>")
            )
    return packed.getvalue()


def understated(workbook: bytes) -> bytes:
    """The last part claims to unpack to 1,000 bytes."""
    content = bytearray(workbook)
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 1_000)
    return bytes(content)


def oversized_files() -> Iterator[tuple[str, bytes]]:
    yield "A file of 21 MB", bytes(21 * 2**20)
    yield "JSON nested 20 million deep", filled(b"[")
    for title, item in (
        ("JSON with 600,000 agents", b'{"name":"A","capacity":[1,2,3,4]},'),
        ("JSON with 7 million empty lists", b"[],"),
        ("JSON with 10 million numbers", b"1,"),
    ):
        yield title, b'{"tasks":[{}],"agents":[' + filled(item) + b"{}]}"
    numbers = filled(b"1.5,", 4 * 3_000_000)
    yield (
        "JSON with 3 million resources",
        b'{"tasks":[{}],"agents":[{"capacity":[' + numbers + b"1]}]}",
    )
    yield "CSV with 1 million rows", b"Name,Crew\n" + filled(b"A long agent name,12\n")
    yield "CSV with 10 million columns", filled(b"1,")
    yield "CSV with 20 million lines", b"Name,Crew" + filled(b"\n")
    bomb = workbook_with(filled(b" ", 300 * 2**20))
    yield "Workbook that unpacks to 300 MB", bomb
    yield "The same, with a false size", understated(bomb)
    row = b'<row><c t="inlineStr"><is><t>A</t></is></c><c><v>1</v></c></row>'
    yield "Workbook with 300,000 rows", workbook_with(filled(row))
    yield (
        "Workbook with 5 million cells in a row",
        workbook_with(b"<row>%s</row>" % filled(b"<c/>")),
    )


def measure(content: bytes) -> tuple[float, float, str]:
    """CPU seconds, peak MB beyond the file itself, and the message; empty if the file opens."""
    start, message = time.process_time(), ""
    try:
        read_instance([("file", content)])
    except InputError as error:
        message = error.problems[0]
    seconds = time.process_time() - start
    tracemalloc.start()  # In a second reading, because tracing is slow.
    with suppress(InputError):
        read_instance([("file", content)])
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    return seconds, peak, message


def refusal_rows(base_seconds: float, base_peak: float) -> Iterator[list[str]]:
    for title, content in oversized_files():
        seconds, peak, message = measure(content)
        if not message:
            raise SystemExit(f"{title} was not refused.")
        time_text = f"{seconds * 1000:,.0f} ms ({seconds / base_seconds:.2f}×)"
        yield [title, time_text, f"{peak:,.0f} MB ({peak / base_peak:.2f}×)", message]


def round_trip_row(instance: Instance, suffix: str) -> list[str]:
    start = time.process_time()
    content = instance_bytes(instance, suffix)
    written = time.process_time()
    if read_instance([("file", content)]).instance != instance:
        raise SystemExit(f"The {suffix} file does not read back the same.")
    seconds = written - start, time.process_time() - written
    return [suffix, f"{len(content) / 2**20:.1f} MB", *(f"{s:.1f} s" for s in seconds)]


def main() -> None:
    largest = largest_problem()
    print(f"The largest problem: {largest.size_text}, every cost with 17 digits. CPU time.\n")
    print_table(
        ["Format", "Size", "Writing", "Reading back"],
        (round_trip_row(largest, suffix) for suffix in (".json", ".xlsx")),
    )
    seconds, peak, _ = measure(instance_bytes(largest, ".json"))
    print(f"Refusals, against reading that JSON ({seconds * 1000:,.0f} ms, {peak:,.0f} MB).\n")
    print_table(["File", "Time", "Peak memory", "Message"], refusal_rows(seconds, peak))


if __name__ == "__main__":
    main()
