"""One self-contained HTML page about a plan, to forward or to print."""

from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from plotly.offline import get_plotlyjs

from ocsg.analysis.reading_notes import HEADING, reading_notes
from ocsg.files.export.report.blocks import CHART_WIDTH
from ocsg.files.export.report.plan import headline, opening_sections, plan_in_full
from ocsg.files.export.report.run import run_section
from ocsg.files.export.report.studies import best_known, study_sections
from ocsg.files.export.templates import templates_in
from ocsg.model.solution import Solution


def report_html(solution: Solution, studies: Mapping[str, Any] | None = None) -> str:
    """`studies` are a workspace's results; its what-if answers and comparison are included."""
    environment = templates_in(__name__)
    studies = studies or {}
    sections = [
        *opening_sections(solution, best_known(solution.instance, studies)),
        *study_sections(solution, studies),
        run_section(solution),
        plan_in_full(solution),
    ]
    return environment.get_template("report.html").render(
        instance=solution.instance,
        headline=headline(solution),
        notes_heading=HEADING,
        reading_notes=reading_notes(solution.instance),
        sections=[section for section in sections if section.blocks],
        chart_width=CHART_WIDTH,
        style=files(__name__).joinpath("report.css").read_text("utf-8"),
        plotly=get_plotlyjs(),
    )
