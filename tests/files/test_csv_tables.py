from itertools import permutations

import pytest

from tests.support.files import AGENTS, HARVEST, LINKS, TASKS, opened, refusal

TABLES = AGENTS, TASKS, LINKS


def each_row(change):
    return lambda text: "".join(",".join(change(r.split(","))) + "\n" for r in text.splitlines())


def german(text):
    return text.replace(",", ";").replace(".", ",").replace("1500", "1.500")


@pytest.mark.parametrize("files", list(permutations(TABLES)))
def test_files_come_in_any_order(files):
    assert opened(*files).instance == HARVEST


@pytest.mark.parametrize(
    "respell",
    [
        german,
        lambda text: "sep=;\n" + german(text),
        lambda text: "Harvest, draft 2, 2025\n\n" + german(text),
        lambda text: text.replace(",", "\t"),
        lambda text: text.replace(",", " | "),
        lambda text: text.replace("1500", '"1,500"').replace("1250.5", '"$1,250.50"'),
        lambda text: text.replace("\n", "\n\n,,\n  \n").rstrip(),
        lambda text: "Name:,Harvest\nExported,2025-01-02\nRows,3\n\n" + text,
        lambda text: f"```csv\n{text}```",
        lambda text: text.replace("Birch,4,0", "Birch,4,"),
        lambda text: text.replace("Birch,4,0", "Birch,4,-"),
        lambda text: text.replace("Hands cost", "Unit cost of hands").replace(
            "Reward", "REWARD (€)"
        ),
        lambda text: text.replace("Name,Hands,Carts,R", "Site,hands (people),Carts demand,R"),
        lambda text: text.replace(",Ash,Birch,Cedar", "From/to,ASH,birch,Cedar"),
        each_row(lambda cells: ["", *cells[:2], "", *cells[2:], ""]),
        each_row(lambda cells: [f' "{cell}"' for cell in cells]),
        each_row(lambda cells: cells[1:] + cells[:1]),
    ],
)
def test_respellings_give_the_clean_result(respell):
    reading = opened(*map(respell, TABLES))
    assert (reading.instance, reading.warnings) == (HARVEST, ())


@pytest.mark.parametrize(
    "links",
    [
        ",Cedar,Ash,Birch\nBirch,6,1.5,0\nCedar,0,4,6\nAsh,4,0,1.5\n",
        ",Ash,Birch,Cedar\nAsh,x,1.5,4\nBirch,,x,6\nCedar,,,x\n",
        ",Ash,Birch,Cedar\nAsh,0,0,0\nBirch,1.5,0,0\nCedar,4,6,0\n",
        ",Ash,Birch\nBirch,1.5\nCedar,4,6\n",
        "Ash,Birch,Cedar\nAsh,0,1.5,4\nBirch,1.5,0,6\nCedar,4,6,0\n",
        # One triangle in this order of the agents is not one in the Agents table's.
        ",Birch,Ash,Cedar\nBirch,0,1.5,6\nAsh,0,0,4\nCedar,0,0,0\n",
    ],
)
def test_communication_is_matched_by_name_and_mirrored(links):
    reading = opened(AGENTS, TASKS, links)
    assert (reading.instance, reading.warnings) == (HARVEST, ())


def test_columns_are_matched_by_name():
    tasks = "Reward,Carts,Task,Hands\n1250.5,1,Orchard,6\n70,3,Field,8\n"
    assert opened(AGENTS, tasks, LINKS).instance == HARVEST


@pytest.mark.parametrize(
    "names", [("1", "2", "3"), ("4", "5", "0"), ("007", "1e3", "1.50"), ("NA", "null", "None")]
)
@pytest.mark.parametrize("heading", ["Name", "Farm", ""])
def test_names_that_look_like_something_else_stay_as_typed(names, heading):
    tables = [text.replace("Name", heading, 1) if text is AGENTS else text for text in TABLES]
    for old, new in zip(HARVEST.agents, names, strict=True):
        tables = [text.replace(old, new) for text in tables]
    instance = opened(*tables).instance
    assert instance.agents == names
    assert (instance.capacity == HARVEST.capacity).all()
    assert (instance.communication == HARVEST.communication).all()


def with_column(text, heading, cell):
    first, *rest = text.splitlines()
    return "\n".join([f"{heading},{first}", *(f"{cell}{n},{row}" for n, row in enumerate(rest))])


@pytest.mark.parametrize(
    ("agents", "tasks", "words"),
    [
        (AGENTS + "Total,1509,5,,\n", TASKS, "row 5 was skipped: it is a row of totals"),
        (AGENTS, TASKS + ",14,4,1320.5\n", "row 4 was skipped: it is a row of totals"),
        (AGENTS, TASKS + "合计,,,1320.5\n", "row of totals"),
        (AGENTS + "\nSource: the 2024 survey\n", TASKS, "row 6 was skipped: it is a note"),
        (AGENTS.replace("\nAsh", "\n,people,pieces,€,€\nAsh"), TASKS, "gives units"),
        (with_column(AGENTS, "Notes", "see "), with_column(TASKS, "Notes", "p. "), "('Notes')"),
        (with_column(AGENTS, "ID", ""), with_column(TASKS, "ID", ""), "('ID') was ignored"),
        (with_column(AGENTS, "", ""), TASKS, "its column has no heading"),
        (AGENTS, with_column(TASKS, "Boats", ""), "needs a column in both"),
    ],
)
def test_what_is_not_data_is_passed_over_with_a_warning(agents, tasks, words):
    reading = opened(agents, tasks, LINKS)
    assert reading.instance == HARVEST
    assert words in reading.warnings[0]


def test_a_firm_called_total_is_an_agent():
    reading = opened(AGENTS + "Total,7,7,1,1\n", TASKS)
    assert reading.instance.agents[-1] == "Total"
    assert "not the sum of the rows above" in reading.warnings[0]


@pytest.mark.parametrize(
    ("agents", "tasks", "links", "words"),
    [
        (AGENTS.replace("Hands cost", "Hamds cost"), TASKS, LINKS, "Did you mean 'Hands cost'?"),
        (AGENTS, TASKS, ",Ash,Birch\nAsh,0,1\nBirch,1,0\n", "no costs for 'Cedar'"),
        (AGENTS, TASKS.replace("Reward", "Rewrd"), LINKS, "('Rewrd') was read as the reward"),
        (AGENTS.replace("5,3,1,1", "5,3,,1"), TASKS, LINKS, "gives no price, and was read as 1"),
        (AGENTS[:-7], TASKS, LINKS, "line 4 is shorter than the others"),
    ],
)
def test_a_doubtful_table_is_never_read_in_silence(agents, tasks, links, words):
    assert words in opened(agents, tasks, links).warnings[0]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ([AGENTS], "The Tasks table is missing"),
        ([TASKS, LINKS], "The Agents table is missing"),
        ([AGENTS, AGENTS, TASKS], "f1 and f2 each look like the Agents table"),
        ([AGENTS, TASKS, "Just a note"], "f3 holds no table"),
        ([AGENTS, "Name,Hands,Carts,Reward\n"], "f2 has no rows below its headings"),
        ([AGENTS, "Name,Boats,Reward\nSea,1,2"], "share no column"),
        ([AGENTS, TASKS.replace("Carts", "Cart")], "Did you mean 'Carts'?"),
        ([AGENTS.replace("Carts cost", "Carts"), TASKS], "same heading"),
        ([AGENTS.replace("2.5", "2,5"), TASKS], "cell F2: the row has more cells"),
        ([AGENTS.replace("Birch", '"Birch'), TASKS], "line 3: a quote is opened"),
        ([AGENTS.replace("Birch", ""), TASKS], "cell A3: the agent has no name"),
        ([AGENTS, TASKS.replace("6,1,", "6 men,1,").replace("8,", "8 men,")], "'6 men' is not"),
        ([AGENTS, "Name;Hands;Carts;Reward\nField;8;3;1.250"], "could mean 1.25 or 1250"),
        ([AGENTS, TASKS, LINKS.replace("\nBirch", "\nBirtch")], "Did you mean 'Birch'?"),
        ([AGENTS, TASKS, LINKS + "Ash,0,1.5,4"], "'Ash' is listed twice"),
        ([AGENTS, TASKS, LINKS.replace("4,6", "4,7")], "6 one way and 7 the other"),
    ],
)
def test_faults(files, words):
    assert words in refusal(*files)


def test_all_faults_of_all_files_come_at_once():
    agents = AGENTS.replace("4,0", "four,-1")
    message = refusal(agents, TASKS.replace(",70", ","), LINKS.replace("0,6", "0,n/a"))
    assert message.splitlines() == [
        "f1, cell B3 (Birch, Hands): 'four' is not a number.",
        "f1, cell C3 (Birch, Carts): -1 is negative.",
        "f2, cell D3: 'Field' has no reward.",
        "f3, cell D3 (Birch to Cedar): 'n/a' is not a number.",
    ]
