"""The section on how the plan was found, and how to find it again."""

from ocsg.analysis.comparison.entries import settings_text
from ocsg.charts.convergence import Curve, convergence
from ocsg.files.export.report.blocks import Attachment, Block, Chart, Section, Terms, Text, notes
from ocsg.files.json.instance import instance_to_json
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.phrases import duration
from ocsg.model.solution import Solution
from ocsg.solvers.readings import reading_behind
from ocsg.solvers.registry import SOLVER_NAMES, get_solver
from ocsg.solvers.repeat import repeat_flags

_PROBLEM_FILE = "problem.json"
_LARGEST_ATTACHMENT = 2**20  # The report should still fit in an email.


def run_section(solution: Solution) -> Section:
    solver = get_solver(solution.solver) if solution.solver in SOLVER_NAMES else None
    blocks: list[Block] = [Text(f"{solver.title}. {solver.summary}")] if solver else []
    if len(solution.history) > 1:
        aim = aim_of(solution.instance)
        curve = Curve("This run", solution.solver, solution.history)
        figure = convergence(curve, aim=aim, money=solution.instance.money, height=300)
        course = "total cost fell" if aim is LEAST_COST else "value rose"
        blocks.append(Chart(figure, f"How the {course} during the run."))
    if facts := _facts(solution):
        blocks.append(Terms(facts))
    blocks += notes(*solution.notes)
    if solver:
        blocks += _recipe(solution)
    return Section("How the plan was found", blocks)


def _facts(solution: Solution) -> dict[str, str]:
    facts = {
        "Solver": solution.solver,
        "Reading": reading_behind(solution),
        "Settings": settings_text(solution.settings),
        "Seed": "" if solution.seed is None else str(solution.seed),
        "Plans evaluated": f"{solution.evaluations:,}" if solution.evaluations else "",
        "Solving time": duration(solution.seconds) if solution.seconds else "",
        "Ending": "Stopped before its budget was spent" if solution.stopped else "",
    }
    return {label: fact for label, fact in facts.items() if fact}


def _recipe(solution: Solution) -> list[Block]:
    problem = instance_to_json(solution.instance)
    blocks: list[Block] = [
        Text(f"To repeat the run, save the problem as {_PROBLEM_FILE} and give this command:"),
        Text(f"ocsg solve {_PROBLEM_FILE} {repeat_flags(solution)}", "command"),
    ]
    if len(problem) <= _LARGEST_ATTACHMENT:
        blocks.append(Attachment(f"Save {_PROBLEM_FILE}", _PROBLEM_FILE, problem))
    return blocks
