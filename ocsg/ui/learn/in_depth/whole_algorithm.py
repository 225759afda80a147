"""Section 3.4 of the paper on one slide."""

from ocsg.analysis.lesson.breeding import PAPER
from ocsg.ui.learn.nodes import el
from ocsg.ui.learn.slide import Slide
from ocsg.ui.learn.tables import table

# How deep a line lies in the loops, its name, what it does, and the paper's equations.
_LINES = (
    (0, "Start", f"draw {PAPER.population} random tensors", "(7)"),
    (0, "Repair", "make each a valid plan, and work out its value", "(8)–(11), (2)"),
    (0, "", f"repeat for {PAPER.generations} generations:", ""),
    (1, "", "for each plan, the target:", ""),
    (2, "Mutation", "mutant ← A + F × (B − C), of three other plans; round and clip", "(4)"),
    (2, "Crossover", "trial ← each cell from the mutant with chance Cr, else the target", "(5)"),
    (2, "Repair", "make the trial a valid plan, and work out its value", "(8)–(11), (2)"),
    (1, "", "then, for each target:", ""),
    (2, "Selection", "its trial takes its place if it is worth at least as much", "(6)"),
    (0, "", "return the best plan", ""),
)


def whole_algorithm() -> Slide:
    plans, rounds = PAPER.population, PAPER.generations
    rows = [
        [el("div", title and el("b", title), code, style=f"--depth:{depth}"), equations]
        for depth, title, code, equations in _LINES
    ]
    return Slide(
        "The whole algorithm",
        "Evolution proposes tensors, the repair makes them valid, and selection keeps the better "
        "plan. All trials of a generation are made before any of them replaces its target.",
        table(["", "Equations"], rows, "algorithm"),
        f"F = {PAPER.f:g} and Cr = {PAPER.cr:g} are the paper's; the numbers of plans and "
        f"generations are ours. A run tries {plans} + {rounds} × {plans} = "
        f"{plans + rounds * plans:,} tensors, whatever the problem's size.",
        in_depth=True,
    )
