"""A resource and its amounts in words, with its unit if it has one."""

from ocsg.model.instance import Instance
from ocsg.model.phrases import amount


def resource_heading(instance: Instance, resource: int, ending: str = "") -> str:
    """'Water (litres)'; with an `ending`, 'Water left (litres)'."""
    name, unit = _name_and_unit(instance, resource)
    return " ".join(filter(None, [name, ending, unit and f"({unit})"]))


def resource_headings(instance: Instance) -> list[str]:
    return [resource_heading(instance, k) for k in range(len(instance.resources))]


def quantity(instance: Instance, resource: int, units: float) -> str:
    """'5 litres of Water', or '5 Trucks'."""
    return f"{amount(units)} {what_is_counted(instance, resource)}"


def what_is_counted(instance: Instance, resource: int) -> str:
    """What follows an amount: 'litres of Water', or 'Trucks'."""
    name, unit = _name_and_unit(instance, resource)
    return f"{unit} of {name}" if unit else name


def _name_and_unit(instance: Instance, resource: int) -> tuple[str, str]:
    """A name may say the unit already, as 'Water (litres)' and 'Hours' do. Once is enough."""
    name, unit = instance.resources[resource], instance.unit_of(resource)
    if not unit or unit.casefold() == name.casefold():
        return name, ""
    return name.removesuffix(f"({unit})").removesuffix(f"[{unit}]").rstrip() or name, unit
