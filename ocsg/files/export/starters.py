"""A small, made-up workbook for each kind of planner, to overwrite with their own rows."""

from ocsg.files.export.sheet_writer import Sheet, workbook_bytes
from ocsg.model.errors import InputError
from ocsg.model.phrases import listed

STARTERS = {
    "staffing": "People with skills and days to give, and the projects that need them",
    "shipping": "Depots with stock, sites that must be supplied, and the cost of each route",
    "portfolio": "Budgets, and the projects that compete for them",
}

_READ_ME = (
    "The figures are made up. Overwrite them, add or delete rows, and change the name and "
    "description above. Then open this file on the Problem page."
)


def starter_workbook(name: str) -> bytes:
    if name not in STARTERS:
        raise InputError(f"There is no starter '{name}'; there are {listed([*STARTERS])}.")
    return workbook_bytes(_SHEETS[name])


def _about(name: str, description: str, *guide: tuple[str, str]) -> Sheet:
    rows = [("Name", name), ("Description", description), ("Read me", _READ_ME), *guide]
    return Sheet("About", rows, has_header=False)


def _form(title: str, rows: list[tuple[str | int | None, ...]]) -> Sheet:
    return Sheet(title, rows, is_form=True)


_STAFFING = (
    _about(
        "Staffing plan",
        "Which projects to take on next month, and who works on each.",
        (
            "People",
            "The days that each person can give in each skill; leave a skill empty if they lack "
            "it. Total limit is their days over all skills, and Unit cost is their day rate.",
        ),
        (
            "Projects",
            "The days that each project needs in each skill, and what it earns. A project is done "
            "in full or not at all. One that is required is always done, and needs no reward.",
        ),
        ("Allowed", "Who may work on what. Delete the sheet if anyone may do anything."),
        ("Another skill", "Add a column with the same heading to People and to Projects."),
    ),
    _form(
        "People",
        [
            ("Name", "Design", "Coding", "Testing", "Total limit", "Unit cost (per day)"),
            ("Amara", 20, None, 20, 20, 420),
            ("Bruno", None, 20, 20, 20, 500),
            ("Chen", 10, 10, None, 10, 560),
            ("Dalia", None, 15, None, 15, 380),
            ("Emil", None, None, 10, 10, 300),
        ],
    ),
    _form(
        "Projects",
        [
            ("Name", "Design", "Coding", "Testing", "Reward", "Required"),
            ("Security update", None, 10, 5, None, "yes"),
            ("Web shop", 10, 15, 5, 24_000, "no"),
            ("Mobile app", 10, 15, 10, 25_000, "no"),
            ("Sales dashboard", 5, 10, 5, 14_000, "no"),
        ],
    ),
    _form(
        "Allowed",
        [
            ("Allowed", "Security update", "Web shop", "Mobile app", "Sales dashboard"),
            ("Amara", "yes", "yes", "yes", "yes"),
            ("Bruno", "yes", "yes", "yes", "yes"),
            ("Chen", "yes", "yes", "yes", "yes"),
            ("Dalia", "no", "yes", "yes", "yes"),
            ("Emil", "no", "yes", "yes", "yes"),
        ],
    ),
)

_SHIPPING = (
    _about(
        "Shipping plan",
        "Which depot supplies which site, at the least total cost.",
        (
            "Depots",
            "The stock of each depot. Unit cost is paid for each pallet that leaves it, and Fixed "
            "cost once if the depot is used at all. Write 0 where there is none.",
        ),
        ("Sites", "What each site needs. All are required, so the aim is the least total cost."),
        (
            "Delivery cost",
            "The cost of one pallet from a depot (down the side) to a site (across). A dash means "
            "that there is no route.",
        ),
        ("Another product", "Add a column with the same heading to Depots and to Sites."),
    ),
    _form(
        "Depots",
        [
            ("Name", "Pallets", "Unit cost", "Fixed cost"),
            ("Harbour", 60, 2, 0),
            ("Airfield", 40, 3, 150),
            ("Rail yard", 50, 2, 100),
        ],
    ),
    _form(
        "Sites",
        [
            ("Name", "Pallets", "Required"),
            ("Northgate", 30, "yes"),
            ("Riverside", 20, "yes"),
            ("Hilltop", 20, "yes"),
            ("Old town", 30, "yes"),
        ],
    ),
    _form(
        "Delivery cost",
        [
            ("Delivery cost (per pallet)", "Northgate", "Riverside", "Hilltop", "Old town"),
            ("Harbour", 14, 6, "-", 8),
            ("Airfield", 9, 12, 7, 13),
            ("Rail yard", 7, 11, 15, 10),
        ],
    ),
)

_PORTFOLIO = (
    _about(
        "Project portfolio",
        "Which projects to fund, for the highest total net present value (NPV).",
        (
            "Projects",
            "What each project takes from each budget, and its NPV. A project is funded in full "
            "or not at all. One that is required is always funded.",
        ),
        (
            "Budgets",
            "What there is to spend. Unit cost is 0 because an NPV already counts the spending.",
        ),
        ("Another budget", "Add a column with the same heading to Projects and to Budgets."),
    ),
    _form(
        "Projects",
        [
            ("Name", "Capital year 1", "Capital year 2", "Engineers", "Reward (NPV)", "Required"),
            ("Fire safety", 60_000, 20_000, 1, 10_000, "yes"),
            ("Second line", 280_000, 150_000, 5, 310_000, "no"),
            ("Solar roof", 120_000, 30_000, 1, 95_000, "no"),
            ("New warehouse", 200_000, 180_000, 3, 240_000, "no"),
            ("Online ordering", 70_000, 90_000, 4, 150_000, "no"),
            ("Electric vans", 110_000, 60_000, 1, 85_000, "no"),
            ("Test lab", 90_000, 70_000, 3, 105_000, "no"),
        ],
    ),
    _form(
        "Budgets",
        [
            ("Name", "Capital year 1", "Capital year 2", "Engineers", "Unit cost"),
            ("Company", 500_000, 350_000, 10, 0),
        ],
    ),
)

_SHEETS = {"staffing": _STAFFING, "shipping": _SHIPPING, "portfolio": _PORTFOLIO}
