"""Lesson 6: where the paper slips or is silent, and where its algorithm falls short."""

from ocsg.analysis.lesson.breeding import PAPER
from ocsg.analysis.lesson.questions import Question, QuizOption
from ocsg.analysis.lesson.rival_runs import ladder
from ocsg.model.instance import Instance
from ocsg.ui.learn.in_depth import price_of_overlap
from ocsg.ui.learn.lessons.shortfall import falls_short, why_it_falls_short
from ocsg.ui.learn.nodes import el
from ocsg.ui.learn.place import Place
from ocsg.ui.learn.shared_results import SharedResult
from ocsg.ui.learn.slide import Lesson, Slide, waiting
from ocsg.ui.learn.tables import table

_LADDER = SharedResult(ladder, ("de", "random", "search"))
_SOURCE = (
    "The paper: Gui, Zhang, Su and Jiang, “An algorithm for overlapping coalition structure "
    "generation based on differential evolution and encoding repairs”, 2018."
)
_SLIPS = (
    (
        "Selection (6)",
        "Keeps the plan with the smaller value",
        "Keep the larger; a tie goes to the trial",
    ),
    (
        "Joining (8)",
        "Can push a remainder below 0",
        "Cap the offer first, as the paper's text asks",
    ),
    (
        "Mutation (4)",
        "Gives fractions, and numbers out of range",
        "Round, then clip to the range of (7)",
    ),
    (
        "Value (1)",
        "Is said never to be negative, but can be",
        "Count a loss as 0, and show the loss too",
    ),
    (
        "Theorem 1",
        "Leaves out the search for the largest entry",
        "Select in linear time on average, to the same result",
    ),
)
_SILENCES = (
    ("The two costs", "No formula", "A cost per unit given, and one per pair of members"),
    ("Ties in the repair", "No rule", "Decide by lot"),
    (
        "Size of a run",
        "No figures",
        f"{PAPER.population} plans and {PAPER.generations} generations",
    ),
    (
        "Crossover (5)",
        "No cell is sure to be the mutant's",
        "Follow it, so at Cr = 0 the search is stuck",
    ),
    ("Too little supply", "Left as open work", "Leave out a task that cannot be covered"),
    ("Test problems", "Not published", "Generate similar ones, and compare only trends"),
)
_RECAP = (
    ("Overlap pays", "when one coalition's leftovers are what another lacks; else it adds pairs."),
    ("A plan is a tensor:", "how much of each resource each agent gives each task."),
    ("Repair makes it valid:", "cap, join, top up, call outsiders, trim, leave."),
    ("Evolution makes it good:", "add a difference, cross over, repair, keep the better."),
    ("Good is not best:", "the algorithm proves nothing, and falls behind as agents are added."),
)


def _slides(instance: Instance, place: Place) -> list[Slide]:
    return [
        Slide(
            "Where the paper slips",
            "Taken to the letter, some of its formulas do not do what its text says. "
            "These are the readings that all the lessons have used.",
            table(["", "As printed", "What we do"], _SLIPS, "prose"),
            Question(
                "Most users of differential evolution want (6) just as printed. Why?",
                (
                    QuizOption(
                        "They minimise",
                        True,
                        "It suits a cost or an error, but we want a large value.",
                    ),
                    QuizOption(
                        "They do not repair",
                        False,
                        "Selection sees only values, however they came about.",
                    ),
                    QuizOption(
                        "It keeps diversity",
                        False,
                        "The plans would still come to agree, on a poor one.",
                    ),
                ),
            ),
        ),
        Slide(
            "Where the paper is silent",
            "A program has to decide what a paper leaves open. Someone else might decide "
            "otherwise, and get other numbers.",
            table(["", "In the paper", "What we chose"], _SILENCES, "prose"),
            _SOURCE,
        ),
        *_measured(),
        Slide(
            "What to take away",
            "Next, repair a tensor yourself in Practice. To watch the algorithm on a larger "
            "problem, open Solve. For a real decision use the Search solver there, or Exact, which "
            "also proves how good a plan is.",
            el("ol.recap", [el("li", el("b", head), f" {rest}") for head, rest in _RECAP]),
            _SOURCE,
        ),
    ]


def _measured() -> list[Slide]:
    if found := _LADDER.result:
        overlap = price_of_overlap.when_overlap_pays(found.rungs)
        return [falls_short(found.rungs), why_it_falls_short(found), overlap]
    text = "Three solvers are being run on larger problems, with several seeds."
    pending = waiting("How good is it?", text)
    return [pending, pending, waiting(price_of_overlap.TITLE, text, in_depth=True)]


LESSON = Lesson("Limits", _slides, background=lambda instance: [_LADDER], kernels=())
