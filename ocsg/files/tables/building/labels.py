"""The currency and the units that tables name.

A wrong label would be worse than none, so a heading counts only in a form that leaves no doubt,
and only if no other heading disagrees.
"""

import re
from typing import Any

from ocsg.files.assembly import usable_label
from ocsg.files.tables.building.about import about_text, about_units
from ocsg.files.tables.building.axis import Names
from ocsg.files.tables.building.units import heading_in_full, money_headings, scale_in
from ocsg.files.tables.guessing.vocabulary import UNITS
from ocsg.files.tables.layout import Layout
from ocsg.files.tables.roles import Role
from ocsg.files.tables.sheet_names import CURRENCY
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.names import Lookup

_BRACKETS = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]")
_SIGN = r"(?:US|R)?\$|[€£¥￥₹₩₽]|万?元|USD|EUR|GBP|CHF|CNY|RMB|JPY|INR|CAD|AUD|SEK|NOK|DKK|PLN|BRL"
_ANY_SIGN = re.compile(rf"(?<![A-Za-z])(?:{_SIGN})(?![A-Za-z])|[$€£¥元]")
_MONEY = re.compile(rf"([kM] ?(?:{_SIGN})|(?:{_SIGN})(?: ?[kmM])?)(?: ?(?:/|per ).+)?")
_MEASURES = re.compile(
    r"[ckm]?m[23²³]?|[mh]l|g|lbs?|gal(lon)?s?|ha|hectares?|[kmg]wh?|[mgt]b|min(ute)?s?|pcs|pieces"
    r"|(person|man|machine)[- ](hour|day|week|month|year)s",
    re.IGNORECASE,
)


def read_labels(layout: Layout, resources: Names, diagnostics: Diagnostics) -> dict[str, Any]:
    """The About sheet goes before the headings."""
    stated = _stated_units(layout, Lookup(resources.names), diagnostics)
    currency = about_text(layout.about, CURRENCY) or _currency(layout)
    units = {name: stated.get(name) or _unit(layout, name) for name in resources.names}
    return {
        "currency": usable_label(currency, "The currency", diagnostics),
        "units": [
            usable_label(u, f"The unit of {shown(r)}", diagnostics) for r, u in units.items()
        ],
    }


def _stated_units(layout: Layout, resources: Lookup, diagnostics: Diagnostics) -> dict[str, str]:
    units = {}
    for name, unit in about_units(layout.about).items():
        if (place := resources.find(name)) is None:
            diagnostics.warn(f"The unit of {shown(name)} was ignored: there is no such resource.")
        else:
            units[resources.names[place]] = unit
    return units


def _currency(layout: Layout) -> str:
    """Rewards must name it themselves: beside costs in euros, they may be points."""
    tasks = layout.tasks
    rewards = [heading_in_full(tasks, c) for c in tasks.having(Role.REWARD, Role.UNIT_REWARD)]
    headings = money_headings(layout)
    named = {_currency_in(h) for h in [*rewards, *filter(_ANY_SIGN.search, headings)]}
    if len(named) != 1 or len(set(map(scale_in, headings))) > 1:
        return ""
    return named.pop()


def _currency_in(heading: str) -> str:
    """'k€' for 'Cost (k€ per day)'; nothing for 'Cost (bn €)' or 'Cost in thousands (€)'."""
    asides = _BRACKETS.findall(heading)
    found = _MONEY.fullmatch(asides[0].strip()) if len(asides) == 1 else None
    return found[1] if found and not scale_in(_BRACKETS.sub("", heading)) else ""


def _unit(layout: Layout, resource: str) -> str:
    """Of 'Water (litres)', but not of 'Staff (senior)' or 'Water in thousands (litres)'."""
    headings = [
        heading_in_full(own, column)
        for own in (layout.agents, layout.tasks)
        for column in own.having(Role.RESOURCE)
        if own.meanings[column].resource == resource
    ]
    usual = [heading for heading in headings if not heading.isupper()]
    in_capitals = {heading.upper() for heading in usual}  # 'WATER (L)' repeats 'Water (l)'.
    headings = usual + [h for h in headings if h.isupper() and h not in in_capitals]
    asides = {aside.strip() for heading in headings for aside in _BRACKETS.findall(heading)}
    if len(asides) != 1 or any(scale_in(_BRACKETS.sub("", heading)) for heading in headings):
        return ""
    unit = asides.pop()
    is_known = any(words.make_up(unit) for words in UNITS.values())
    return unit if is_known or _MEASURES.fullmatch(unit) or _currency_in(f"({unit})") else ""
