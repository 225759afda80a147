"""How long a list of 200,000 pairs takes to read, against the same costs as a matrix."""

import csv
import io
import time
from typing import Any

import numpy as np
import openpyxl

from benchmarks.reporting import print_table
from ocsg.files.reading import Files, read_instance

AGENTS, TASKS = 1_000, 200
Sheets = dict[str, list[list[Any]]]


def tables(costs: np.ndarray, as_list: bool) -> Sheets:
    depots = [f"Depot {i + 1}" for i in range(AGENTS)]
    sites = [f"Site {j + 1}" for j in range(TASKS)]
    rows = list(zip(depots, costs.tolist(), strict=True))
    routes = [[None, *sites], *([depot, *row] for depot, row in rows)]
    if as_list:
        pairs = ([d, s, cost] for d, row in rows for s, cost in zip(sites, row, strict=True))
        routes = [["From", "To", "Cost per unit"], *pairs]
    return {
        "Depots": [["Depot", "Stock"], *([name, 10] for name in depots)],
        "Sites": [["Site", "Need"], *([name, 40] for name in sites)],
        "Costs": routes,
    }


def as_csv(sheets: Sheets) -> Files:
    files = []
    for name, rows in sheets.items():
        csv.writer(text := io.StringIO()).writerows(rows)
        files.append((f"{name}.csv", text.getvalue().encode()))
    return files


def as_workbook(sheets: Sheets) -> Files:
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return [("plan.xlsx", content.getvalue())]


def seconds_to_read(files: Files, costs: np.ndarray) -> float:
    start = time.process_time()
    instance = read_instance(files).instance
    seconds = time.process_time() - start
    if not np.array_equal(instance.delivery_cost[..., 0], costs):
        raise SystemExit("The costs were misread.")
    return seconds


def main() -> None:
    costs = np.random.default_rng(1).integers(100, 10_000, (AGENTS, TASKS)) / 100
    rows = []
    for title, saved in ("CSV", as_csv), ("Workbook", as_workbook):
        matrix, pairs = (seconds_to_read(saved(tables(costs, f)), costs) for f in (False, True))
        rows.append([title, f"{matrix:.1f} s", f"{pairs:.1f} s ({pairs / matrix:.1f}×)"])
    print(f"{AGENTS:,} agents by {TASKS:,} tasks. CPU time.\n")
    print_table(["Format", "As a matrix", "As a list of pairs"], rows)


if __name__ == "__main__":
    main()
