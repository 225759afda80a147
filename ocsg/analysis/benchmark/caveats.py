"""What a reader should know before trusting a benchmark's verdict."""

from collections.abc import Iterator

from ocsg.analysis.benchmark.result import Benchmark
from ocsg.model.phrases import counted, listed


def caveats(benchmark: Benchmark) -> list[str]:
    notes = [*refusal_notes(benchmark), *failure_notes(benchmark), *benchmark.plans[0].caveats]
    if missing := sum(not (trial.plan or trial.error) for trial in benchmark.trials):
        notes.append(
            f"{counted(missing, 'run')} ended without a valid plan. On a problem, the solver with "
            "more such runs ranks lower; gaps leave them out."
        )
    return notes


def reading_notes(benchmark: Benchmark) -> list[str]:
    """What was left out or assumed when the problems were read from tables."""
    return [f"{p.name}: {note}" for p in benchmark.problems for note in p.instance.reading_notes]


def refusal_notes(benchmark: Benchmark) -> Iterator[str]:
    problems, refusals = benchmark.problems, benchmark.refusals
    running = {entry for _, entry in benchmark.round}
    for place, entry in enumerate(benchmark.entries):
        if place not in running:
            yield (
                f"{entry.label} is left out, as it declines every problem. On "
                f"{problems[0].name}: {refusals[0, place]}"
            )
    if some := [(problem, entry) for problem, entry in refusals if entry in running]:
        declined, declining = (sorted(set(places)) for places in zip(*some, strict=True))
        ruled = all(problems[problem].instance.has_rules for problem in declined)
        labels = listed([benchmark.entries[entry].label for entry in declining])
        yield (
            f"{labels} {'declines' if len(declining) == 1 else 'decline'} "
            f"{counted(len(declined), 'problem')}{' with rules' * ruled}. Ranks, means and tests "
            f"are over the {len(problems) - len(declined):,} that every solver takes."
        )


def failure_notes(benchmark: Benchmark) -> Iterator[str]:
    """For each entry whose function had errors: the first, and what repeats it."""
    for place, entry in enumerate(benchmark.entries):
        contests = [contest for contest in benchmark.contests if place in contest.standings]
        failed = [
            (c, trial) for c in contests for trial in c.standings[place].trials if trial.error
        ]
        if not failed:
            continue
        contest, first = failed[0]
        outcome = (
            f"in {counted(len(failed), 'run')}, and such a run counts as finding no plan"
            if place in benchmark.taking_part
            else "in every run, and is left out"
        )
        yield (
            f"{entry.label} failed {outcome}. On {contest.problem.name} with seed "
            f"{contest.comparison.seed_of(first.number)}: {first.error.rstrip('.')}."
        )


def surprises(benchmark: Benchmark) -> list[str]:
    """The problems on which a run is better than what was known, or than what was possible."""
    notes = []
    for contest in benchmark.contests:
        problem, aim = contest.problem, contest.comparison.aim
        for what, known in ("best known", problem.best_known), ("stated bound", problem.bound):
            if known is not None and contest.beats(known):
                best = max(contest.comparison.trials, key=lambda trial: trial.merit)
                label = contest.comparison.entry_of(best.number).label
                outcome = "A gap below 0 shows that" if what == "best known" else "That is no bound"
                notes.append(
                    f"{label} beats the {what} on {problem.name}: a {aim.noun} of "
                    f"{aim.sign * best.value + 0:,.12g} against {aim.sign * known + 0:,.12g}, with "
                    f"seed {contest.comparison.seed_of(best.number)}. {outcome}."
                )
    return notes
