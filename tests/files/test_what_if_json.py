import json
from pathlib import Path

import pytest

from ocsg import InputError, Rule, rank_rules
from ocsg.analysis.what_if import overlap_worth, rank_agents, rank_resources, what_if, words
from ocsg.files.json.what_if import from_data, to_data
from tests.support.instances import awkward_instance
from tests.support.what_if import three_depots

SAMPLE = Path(__file__).parents[1] / "samples" / "what-if-answers-1.json"


def saved(answer):
    return json.loads(json.dumps(to_data(answer), allow_nan=False))


def changed(instance, **effort):
    agent, task, resource = instance.agents[1], instance.tasks[2], instance.resources[0]
    change = {"supply": {resource: 1.5}, "reward": {task: 7.25}, "communication": 1.1}
    return what_if(instance, without=agent, **change, **effort)


@pytest.mark.parametrize("ask", [changed, overlap_worth, rank_agents, rank_resources])
def test_an_answer_reads_back_the_same(ask):
    answer = ask(awkward_instance(), iterations=2_000)

    again = from_data(saved(answer))

    assert again.table().equals(answer.table())
    for told in words.question, words.verdict, words.certainty, words.base_note, words.recipe:
        assert told(again) == told(answer)


@pytest.mark.parametrize(
    ("ask", "arguments"),
    [
        (what_if, {"added": Rule("pins", (0.5,), "Far", "Mill")}),
        (what_if, {"dropped": Rule("max_tasks", 2, "Near")}),
        (what_if, {"without": "Dear"}),
        (what_if, {"without": "Dear", "prove": 60}),
        (rank_agents, {}),
        (rank_rules, {}),
        (rank_rules, {"about": "Near"}),
    ],
)
def test_an_answer_under_rules_reads_back_the_same(ask, arguments):
    answer = ask(three_depots(), iterations=2_000, **arguments)

    again = from_data(saved(answer))

    assert saved(again) == saved(answer)
    assert getattr(again, "ranks", None) == getattr(answer, "ranks", None)
    assert getattr(again, "change", None) == getattr(answer, "change", None)
    assert again.table().equals(answer.table())
    for told in words.question, words.verdict, words.certainty, words.recipe:
        assert told(again) == told(answer)


def test_answers_without_rules_are_written_with_the_keys_of_the_first_version():
    for data in json.loads(SAMPLE.read_text("utf-8")):
        again = saved(from_data(data))

        assert again.keys() == data.keys()
        assert all(again.get(key) == data.get(key) for key in ("change", "ranks"))


def test_answers_saved_by_the_first_version_still_open():
    scenario, ranking = map(from_data, json.loads(SAMPLE.read_text("utf-8")))

    assert words.verdict(scenario) == "The value rises by about 10 (12.7%), from 79 to 89."
    assert (ranking.before.value, len(ranking.ranks)) == (79, 3)


@pytest.mark.parametrize(
    ("which", "damage", "message"),
    [
        (0, lambda data: data.pop("kind"), "kind"),
        (0, lambda data: data["effort"].update(seed="one"), "effort.seed"),
        (0, lambda data: data["change"].update(without=["West"]), "no agent 'West'"),
        (0, lambda data: data["change"].update(communication=2), "some other problem"),
        (0, lambda data: data["after"]["allocations"]["Dam"].pop("North"), "Dam"),
        (0, lambda data: data.pop("after"), "either 'after' or 'no_plan'"),
        (1, lambda data: data["ranks"][0].update(value=None), "do not fit together"),
        (1, lambda data: data.update(ranks=[]), "ranks"),
        (1, lambda data: data["ranks"][0].update(name="West"), "'West' is not one of its agents"),
        (1, lambda data: data["ranks"][0].update(amount=float("nan")), "ranks.0.amount"),
        (1, lambda data: data["ranks"][0].update(least=5), "do not fit together"),
    ],
)
def test_a_damaged_answer_is_refused_by_place(which, damage, message):
    data = json.loads(SAMPLE.read_text("utf-8"))[which]
    damage(data)

    with pytest.raises(InputError, match=message):
        from_data(data)
