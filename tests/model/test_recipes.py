"""The example and the ways of writing wishes as resources that docs/model.md gives."""

import re
from pathlib import Path

import ocsg
from ocsg import Instance

MODEL = Path(__file__).parents[2] / "docs" / "model.md"


def test_the_example_prints_what_its_comment_says(capsys):
    code = re.search(r"```python\n(.*?)```", MODEL.read_text("utf-8"), re.DOTALL)[1]
    exec(code, {"ocsg": ocsg})
    assert f"# {capsys.readouterr().out.strip()}:" in code


def test_a_task_entered_for_two_periods_runs_in_one():
    instance = Instance(
        resources=["Welder, May", "Welder, June", "Permit"],
        tasks=["Hull in May", "Hull in June", "Mast in May"],
        capacity=[[5, 9, 0], [0, 0, 1]],
        demand=[[4, 0, 1], [0, 4, 1], [3, 0, 0]],
        reward=[30, 25, 10],
        unit_cost=0,
    )
    assert ocsg.solve(instance, "exact").score.served.tolist() == [False, True, True]
