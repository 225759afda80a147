"""Comparisons and reproductions as JSON and as LaTeX."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import ocsg
from ocsg.analysis.comparison import compare
from ocsg.analysis.comparison.trial import _gains
from ocsg.files.export.latex import comparison_to_latex, reproduction_to_latex
from ocsg.files.json import comparison as comparison_json
from ocsg.files.json import reproduction as reproduction_json
from ocsg.model.history import History, history_row

SAMPLES = Path(__file__).parents[1] / "samples"
FORMATS = {"comparison": comparison_json, "reproduction": reproduction_json}


def sample(kind, version=1):
    return json.loads((SAMPLES / f"{kind}-v{version}.json").read_text("utf-8"))


def test_a_comparison_reads_back_the_same(two_sites):
    result = compare(two_sites, ["de", "greedy", "search"], 2, time_limit=0.01)
    text = json.dumps(comparison_json.to_data(result), allow_nan=False)
    again = comparison_json.from_data(json.loads(text))
    assert again.run_table().equals(result.run_table())
    assert again.summary_table().equals(result.summary_table())
    assert again.solution(1).history_table().equals(result.solution(1).history_table())


def test_a_dip_of_a_rounding_error_does_not_cost_a_comparison():
    """`exact` scores the search's plan afresh, which with decimals can give a little less."""
    history = History(
        np.vstack(
            [
                history_row(step=step, best=best, evaluations=step, seconds=step)
                for step, best in enumerate([4653.0, 4652.999999999999])
            ]
        )
    )
    assert _gains(history)[:, 1].tolist() == [4653, 4653]

    data = sample("comparison")
    curve = data["trials"][0]["curve"]
    curve.append([curve[-1][0], curve[-1][1] - 1e-12, *curve[-1][2:]])
    read = comparison_json.from_data(data).trials[0].curve
    assert read[-1].tolist() == read[-2].tolist()


@pytest.mark.parametrize("kind", FORMATS)
def test_version_1_still_opens(kind):
    study = FORMATS[kind].from_data(sample(kind))
    assert len(study.run_table()) == len(sample(kind)["trials"]) > 0
    assert FORMATS[kind].to_data(study)["trials"] == sample(kind)["trials"]


@pytest.mark.parametrize(
    ("kind", "place", "value", "words"),
    [
        ("comparison", ["version"], 99, "version"),
        ("comparison", ["entries"], [], "entries"),
        ("comparison", ["entries", 0, "solver"], "magic", "no solver"),
        ("comparison", ["entries", 0, "settings", "f"], None, "f: "),
        ("comparison", ["trials", 0, "amounts", 0], 99, "run 1: its plan is not valid"),
        ("comparison", ["trials", 0, "cells", 0], 99, "does not fit"),
        ("comparison", ["trials", 0, "curve", 0, 2], 1e9, "backwards"),
        ("comparison", ["trials", 1, "number"], 0, "each once"),
        ("reproduction", ["runs"], 0, "runs"),
        ("reproduction", ["reading"], "fair", "reading"),
        ("reproduction", ["pair_costs"], [5, 1], "upwards"),
        ("reproduction", ["follow_up"], {"variants": ["de:f"], "trials": []}, "not ours"),
        ("reproduction", ["sizes"], {"tasks": [7]}, "paper lacks"),
        ("reproduction", ["trials", 0, "value"], "high", "trials.0.value"),
        ("reproduction", ["trials", -1, "number"], 10**6, "below"),
    ],
)
def test_damage_is_named(kind, place, value, words):
    data = holder = sample(kind)
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = value
    with pytest.raises(ocsg.InputError, match=words):
        FORMATS[kind].from_data(data)


def test_latex_keeps_a_name_as_text():
    result = comparison_json.from_data(sample("comparison"))
    named = replace(result, instance=replace(result.instance, name="50% of $5 \\input{x} a_b\n\nc"))
    latex = comparison_to_latex(named)
    assert r"\caption{50\% of \$5 \textbackslash{}input\{x\} a\_b c. " in latex
    assert {line.count(" & ") for line in latex.splitlines() if line.endswith(r"\\")} == {10}
    assert latex.isascii()


def test_latex_marks_the_published_rows():
    latex = reproduction_to_latex(reproduction_json.from_data(sample("reproduction")))
    assert latex.count(r"\begin{table}") == 2
    assert r" & \textit{paper} & \textit{1181$\pm$18} & \textit{925$\pm$18} & " in latex
    assert latex.isascii()


def test_version_2_still_opens():
    study = comparison_json.from_data(sample("comparison", 2))
    assert (study.instance.name, study.left_out) == (
        "Depots to building sites",
        ("continuous-swarm",),
    )
    assert study.solution(1).value == pytest.approx(-15005.8)
    assert [trial.plan is None for trial in study.trials] == [False, True]
    assert comparison_json.to_data(study) == sample("comparison", 2)


def test_a_reproduction_of_version_1_is_labelled_and_resumed_as_it_ran():
    study = reproduction_json.from_data(sample("reproduction"))
    assert "Virtual (tuned)" in reproduction_to_latex(study)
    for trial in study.trials[:3]:
        assert study.start(trial.number).complete().value == trial.value


def test_a_reproduction_of_version_3_opens_with_its_follow_up():
    study = reproduction_json.from_data(sample("reproduction", 3))
    assert (study.first.reading, study.second.reading, study.complete) == ("plain", "tuned", True)
    assert reproduction_json.to_data(study) == sample("reproduction", 3)
    for part, trial in (study.first, study.first.trials[1]), (study, study.trials[-1]):
        assert part.start(trial.number).complete().value == trial.value


def test_swarms_compared_before_there_were_two_readings_are_labelled_tuned():
    study = comparison_json.from_data(sample("comparison-of-swarms"))
    for opened in study, comparison_json.from_data(comparison_json.to_data(study)):
        assert [entry.label for entry in opened.entries] == [
            "Virtual coalition (tuned, pooled=True)",
            "Continuous swarm (tuned)",
        ]
    assert [study.start(n).complete().value for n in (0, 1)] == [t.value for t in study.trials]


def test_latex_names_the_rules_and_shows_a_cost():
    latex = comparison_to_latex(comparison_json.from_data(sample("comparison", 2)))
    assert "Rules in force: 7 required tasks; 4 forbidden pairs" in latex
    assert "Lowest cost" in latex
    assert "& 15,005.80 &" in latex
    assert latex.isascii()
