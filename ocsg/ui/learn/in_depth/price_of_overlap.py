"""When overlap pays and when it does not, on the problems of lesson 6."""

from ocsg.analysis.lesson.rival_runs import LADDER_SEEDS, Rung
from ocsg.model.phrases import number
from ocsg.ui.learn.slide import Slide
from ocsg.ui.learn.tables import table

TITLE = "When does overlap pay?"


def when_overlap_pays(rungs: list[Rung]) -> Slide:
    rows, gains = [], []
    for rung in rungs:
        best, instance = rung.best(), rung.instance
        apart, money = rung.best(overlap=False).value, instance.money
        gains.append(f"{money(best.value - apart)} with {len(instance.agents)} agents")
        rows.append(
            [
                str(len(instance.agents)),
                number(round(instance.capacity.sum(axis=1).mean(), 1)),
                money.bare(apart),
                money.bare(best.value),
                money.signed(best.value - apart),
                str((best.score.members.sum(axis=1) > 1).sum()),
            ]
        )
    head = [
        "Agents",
        "Units each",
        "Without overlap",
        "Overlap allowed",
        "Gain",
        "Agents who overlap",
    ]
    return Slide(
        TITLE,
        "A few large agents cannot match the tasks' needs without splitting what they hold. Many "
        f"small ones can, and a second membership only adds pairs. Overlap gains {gains[0]}, and "
        f"{gains[-1]}.",
        table(head, rows, "roomy"),
        f"The same problems as before. Each value is the best found with {len(LADDER_SEEDS)} "
        "seeds, and is not proved. Allowing overlap never lowers the optimum, as every plan "
        "without overlap is still allowed.",
        in_depth=True,
    )
