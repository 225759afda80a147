"""A reproduction: its problems, and the runs done so far."""

import json
from dataclasses import astuple, dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ocsg.analysis.paper.claims import Finding, findings_of
from ocsg.analysis.paper.design import ALGORITHMS, PAIR_COSTS, SWARMS, SweepPoint, instance_of
from ocsg.analysis.paper.samples import MEASURES, Cell, Measure, Samples, cells_of, table_number
from ocsg.analysis.study import Study, Trial
from ocsg.analysis.tables import table_of
from ocsg.model.instance import Instance
from ocsg.solvers.readings import Reading
from ocsg.solvers.registry import get_solver
from ocsg.solvers.run import Run

if TYPE_CHECKING:
    import pandas as pd

TRIAL_BYTES = 220  # At the most runs allowed, all of them take under 30 MB.


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Reproduction(Study[Trial]):
    """`seed` picks the problems; the runs on each have seeds from 1 on. They go seed by seed
    through all problems, so that the tables fill evenly."""

    cases: tuple[SweepPoint, ...]
    reading: Reading = "plain"  # Of both swarms.
    pair_costs: tuple[int, int] = PAIR_COSTS

    @property
    def total(self) -> int:
        return self.runs * len(self.cases) * len(ALGORITHMS)

    @property
    def nbytes(self) -> int:
        return len(self.trials) * TRIAL_BYTES

    @property
    def sweeps(self) -> list[str]:
        return list(dict.fromkeys(case.sweep for case in self.cases))

    def place_of(self, number: int) -> tuple[SweepPoint, str, int]:
        """A run's problem, solver and seed."""
        rest, solver = divmod(number, len(ALGORITHMS))
        earlier_seeds, case = divmod(rest, len(self.cases))
        return self.cases[case], list(ALGORITHMS)[solver], earlier_seeds + 1

    def problem(self, case: SweepPoint) -> Instance:
        return instance_of(case, self.seed, self.pair_costs)

    def settings_of(self, solver: str) -> dict[str, bool]:
        return {"plain": self.reading == "plain"} if solver in SWARMS else {}

    def start(self, number: int) -> Run:
        case, solver, seed = self.place_of(number)
        return Run(self.problem(case), solver, self.settings_of(solver), seed=seed)

    def keep(self, number: int, run: Run) -> Trial:
        return Trial(number, *Trial.figures_of(run, run.solution().value))

    @cached_property
    def samples(self) -> Samples:
        found: dict[tuple[SweepPoint, str, Measure], list[float]] = {
            (case, solver, measure): []
            for case in self.cases
            for solver in ALGORITHMS
            for measure in MEASURES
        }
        for trial in self.trials:
            case, solver, _ = self.place_of(trial.number)
            found[case, solver, "value"].append(trial.value)
            found[case, solver, "repair_seconds"].append(trial.repair_seconds or 0.0)
        return found

    @cached_property
    def findings(self) -> list[Finding]:
        return findings_of(self.samples)

    def cells(self, sweep: str, measure: Measure) -> list[Cell]:
        return cells_of(self.samples, sweep, measure)

    def run_table(self) -> "pd.DataFrame":
        """A row per run, with what `ocsg generate` and `ocsg solve` need to repeat it."""
        settings = {
            name: json.dumps(get_solver(name).settings(**self.settings_of(name)).model_dump())
            for name in ALGORITHMS
        }
        columns = (
            "run sweep environment agents tasks resources supply problem_seed solver seed "
            "value evaluations seconds repair_seconds settings reading pair_cost_from pair_cost_to"
        )

        def row(trial: Trial) -> tuple[object, ...]:
            case, solver, seed = self.place_of(trial.number)
            problem = case.sweep, case.environment, *case.shape, case.supply, self.seed
            figures = trial.value, trial.evaluations, trial.seconds, trial.repair_seconds
            setup = settings[solver], self.reading, *self.pair_costs
            return trial.number + 1, *problem, solver, seed, *figures, *setup

        return table_of(columns, map(row, self.trials))

    def summary_table(self) -> "pd.DataFrame":
        """A row per cell of Tables 1 to 6, with the published figure beside ours."""
        columns = (
            "table measure sweep size environment solver runs mean spread clearly_best "
            "published_mean published_spread reading"
        )
        rows = (
            (table_number(sweep, measure), measure, *cell.case, *astuple(cell)[1:], self.reading)
            for sweep in self.sweeps
            for measure in MEASURES
            for cell in self.cells(sweep, measure)
        )
        return table_of(columns, rows)

    def claim_table(self) -> "pd.DataFrame":
        """A row per claim of the paper, with its outcome in these runs."""
        so_far = "" if self.complete else f", after only {self.progress_text}"
        rows = (
            (claim.section, claim.text, f.outcome, f.evidence + so_far, claim.measure, self.reading)
            for f in self.findings
            for claim in [f.claim]
        )
        return table_of("section claim outcome evidence measure reading", rows)
