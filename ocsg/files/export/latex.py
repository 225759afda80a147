"""Summaries as LaTeX tables. They need the packages booktabs and graphicx."""

import re
from collections.abc import Iterable, Sequence

from ocsg.analysis.benchmark import views as benchmark_views
from ocsg.analysis.benchmark.caveats import caveats, reading_notes, surprises
from ocsg.analysis.benchmark.result import Benchmark
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.views import SUMMARY_NOTE, readable_summary, setup_text
from ocsg.analysis.paper import views
from ocsg.analysis.paper.design import ENVIRONMENTS, SWEEPS
from ocsg.analysis.paper.published import CREDIT
from ocsg.analysis.paper.result import Reproduction
from ocsg.analysis.paper.samples import MEASURES, Measure
from ocsg.analysis.reading_notes import notes_paragraph
from ocsg.analysis.rule_summary import costs_sentence, rules_sentence

_OPENING = "% Needs \\usepackage{booktabs,graphicx}\n"
_ESCAPES = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "|": r"\textbar{}",
    "<": "$<$",
    ">": "$>$",
    "±": r"$\pm$",
    "×": r"$\times$",
    "–": "--",
}


def comparison_to_latex(comparison: Comparison) -> str:
    summary = readable_summary(comparison)
    additions = rules_sentence(comparison.instance), costs_sentence(comparison.instance)
    sentences = [comparison.verdict, setup_text(comparison), *additions, *comparison.caveats]
    caption = " ".join(
        filter(None, [*sentences, notes_paragraph(comparison.instance), SUMMARY_NOTE])
    )
    name = comparison.instance.name or comparison.instance.size_text
    return _OPENING + _table(
        f"{name}. {caption}",
        "ll" + "r" * (len(summary.columns) - 2),
        [_line(map(_escaped, summary.columns))],
        [_line(map(_figure, row)) for row in summary.itertuples(index=False)],
    )


def benchmark_to_latex(benchmark: Benchmark) -> str:
    """The ranking, once there is one, and the gaps on each problem."""
    setup = [benchmark_views.setup_text(benchmark), benchmark_views.gap_note(benchmark)]
    ranking = [
        benchmark.verdict,
        benchmark_views.friedman_text(benchmark),
        *setup,
        *caveats(benchmark),
        benchmark_views.SUMMARY_NOTE,
    ]
    gaps = ["Gaps on each problem.", *setup, *surprises(benchmark), *reading_notes(benchmark)]
    tables = [
        (ranking, benchmark_views.readable_summary(benchmark) if benchmark.placings else []),
        (gaps, benchmark_views.readable_gaps(benchmark)),
    ]
    return _OPENING + "\n".join(
        _table(
            " ".join(caption),
            "l" + "r" * (len(columns) - 1),
            [_line(_escaped(heading) for heading, _ in columns)],
            [_line(map(_figure, row)) for row in zip(*(c for _, c in columns), strict=True)],
        )
        for caption, columns in tables
        if columns
    )


def reproduction_to_latex(reproduction: Reproduction) -> str:
    return _OPENING + "\n".join(
        _paper_table(reproduction, sweep, measure)
        for sweep in reproduction.sweeps
        for measure in MEASURES
    )


def _paper_table(reproduction: Reproduction, sweep: str, measure: Measure) -> str:
    halves = (rf"\multicolumn{{3}}{{c}}{{{name}}}" for name in ENVIRONMENTS.values())
    head = [
        _line(["", "", *halves]),
        r"\cmidrule(lr){3-5} \cmidrule(lr){6-8}",
        _line(
            [
                f"${SWEEPS[sweep].symbol}$",
                "Source",
                *[*views.column_names(reproduction).values()] * 2,
            ]
        ),
    ]
    body = []
    for size, cells in views.rows_of(reproduction, sweep, measure).items():
        ours = (_styled(views.ours_text(c, measure), "textbf" * c.clearly_best) for c in cells)
        theirs = (_styled(views.published_text(c, measure), "textit") for c in cells)
        body += [_line([str(size), "ours", *ours]), _line(["", r"\textit{paper}", *theirs])]
    caption = (
        f"{views.caption(sweep, measure)}; {views.runs_text(reproduction)} {views.BOLD_NOTE} "
        f"{CREDIT} {views.reconstruction_note(reproduction)}"
    )
    return _table(caption, "rl" + "r" * 6, head, body)


def _table(caption: str, columns: str, head: Sequence[str], body: Sequence[str]) -> str:
    lines = [
        r"\begin{table}[htbp]",
        r"\centering",
        rf"\caption{{{_escaped(caption)}}}",
        r"\resizebox{\linewidth}{!}{%",
        rf"\begin{{tabular}}{{{columns}}}",
        r"\toprule",
        *head,
        r"\midrule",
        *body,
        r"\bottomrule",
        r"\end{tabular}}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _figure(text: str) -> str:
    """LaTeX would set a leading hyphen as a hyphen, not as a minus."""
    return re.sub(r"^-(?=\d)", "$-$", _escaped(text))


def _line(cells: Iterable[str]) -> str:
    """A [ or * at the start of a row would be read as part of the line break before it."""
    return re.sub(r"^(?=[\[*])", "{}", " & ".join(cells)) + r" \\"


def _styled(text: str, command: str) -> str:
    return rf"\{command}{{{_escaped(text)}}}" if command else _escaped(text)


def _escaped(text: str) -> str:
    return re.sub(r"\s+", " ", text).translate(str.maketrans(_ESCAPES))
