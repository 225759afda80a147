import json

from click.testing import CliRunner

from ocsg import generate
from ocsg.cli.generate import command
from ocsg.files.json.instance import instance_to_data


def test_the_flags_for_rules_give_what_python_gives():
    flags = "--agents 6 --tasks 3 --resources 2 --add pins,fixed-cost --add total"
    result = CliRunner().invoke(command, [*flags.split(), "--least-cost", "--decimals", "1"])
    expected = generate(6, 3, 2, add=["pins", "fixed_cost", "total"], least_cost=True, decimals=1)
    assert json.loads(result.stdout) == instance_to_data(expected)
