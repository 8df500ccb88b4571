"""Menus of a design's parameters and of a run's figures, so that nobody types a name."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial

from PySide6.QtWidgets import QMenu, QToolButton

from windwright import Design, WindwrightError
from windwright.design.formula import spell
from windwright.design.model import SECTIONS
from windwright.records.series import form_of
from windwright.results.catalogue import SYSTEM_OUTPUTS
from windwright.studies.base import Study, study_kinds
from windwright.studies.changes import Setting, schema_of, setting_at
from windwright.studies.figures import column_of, usual_figures
from windwright.studies.views import Column
from windwright_studio import icons
from windwright_studio.edits import kind_of
from windwright_studio.simulation import Outcome
from windwright_studio.studies.edits import about
from windwright_studio.studies.ways import can_vary
from windwright_studio.widgets import menu_text, sentence, tip

USUAL_KINDS = ("sweep", "optimize", "sensitivity", "monte_carlo")
OWNER_TITLES = {"run": "Period", "system": "Whole system"}


def menu_button(text: str, help: str, fill: Callable[[QMenu], None]) -> QToolButton:
    """Its menu is filled as it opens, from the design as it then is."""
    button = QToolButton()
    button.setText(text)
    button.setToolTip(tip(help))
    button.setProperty("role", "link")
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    menu = QMenu(button, toolTipsVisible=True)
    button.setMenu(menu)

    def refill() -> None:
        for inner in menu.findChildren(QMenu):
            inner.deleteLater()
        menu.clear()
        fill(menu)

    menu.aboutToShow.connect(refill)
    return button


def submenu(menu: QMenu, title: str) -> QMenu:
    inner = QMenu(menu_text(title), menu, toolTipsVisible=True)
    menu.addMenu(inner)
    return inner


def offer(menu: QMenu, text: str, help: str, chosen: Callable[[], object]) -> None:
    action = menu.addAction(menu_text(text))
    action.setToolTip(tip(help))
    action.triggered.connect(lambda: chosen())


def kinds_in_order() -> list[type[Study]]:
    return sorted(study_kinds().values(), key=_familiarity)


def fill_with_kinds(menu: QMenu, chosen: Callable[[type[Study]], None]) -> None:
    for kind in kinds_in_order():
        offer(menu, kind.label, about(kind), partial(chosen, kind))


def _familiarity(kind: type[Study]) -> int:
    return USUAL_KINDS.index(kind.kind) if kind.kind in USUAL_KINDS else len(USUAL_KINDS)


def _owner_menu(menu: QMenu, design: Design, owner: str) -> QMenu:
    if owner not in design.components:
        return submenu(menu, OWNER_TITLES.get(owner, sentence(owner)))
    inner = submenu(menu, owner)
    inner.setIcon(icons.kind_icon(kind_of(design, owner)))
    return inner


def setting_label(setting: Setting) -> str:
    """Such as ``Demand, mean``, without the owner."""
    *outer, last = (key.replace("_", " ") for key in setting.path.split(".")[1:] or [""])
    own = setting.parameter.label if setting.parameter else last
    return sentence(", ".join([*outer, own.lower()])) if outer else own


def _paths(design: Design, owner: str) -> Iterator[tuple[str, str]]:
    """Each path that has an effect, and its group."""
    schema, values = schema_of(design, owner), design.values_of(owner)
    for name, parameter in schema.parameters.items():
        keys: Iterable[str] = ()
        if isinstance(table := values.get(name), Mapping):
            with suppress(WindwrightError):
                keys = form_of(table).parameters
        if schema.applies(name, values):
            yield f"{owner}.{name}", parameter.label if keys else parameter.group
        yield from ((f"{owner}.{name}.{key}", parameter.label) for key in keys)


def variable_setting(design: Design, path: str) -> Setting | None:
    with suppress(WindwrightError):
        setting = setting_at(design, path)
        return setting if can_vary(setting) else None
    return None


def fill_with_settings(menu: QMenu, design: Design, chosen: Callable[[Setting], None]) -> None:
    for owner in (*(name for name in design.components if kind_of(design, name)), *SECTIONS):
        groups = {"": _owner_menu(menu, design, owner)}
        for path, group in sorted(_paths(design, owner), key=lambda each: bool(each[1])):
            if (setting := variable_setting(design, path)) and setting.parameter:
                if group not in groups:
                    groups[group] = submenu(groups[""], group)
                help = setting.parameter.help
                offer(groups[group], setting_label(setting), help, partial(chosen, setting))


def figure_column(outcome: Outcome | None, name: str) -> Column:
    """A figure's label in words, and its unit."""
    if outcome is None:
        return Column(name)
    try:
        column = column_of(name, outcome.design, outcome.result)
    except WindwrightError:  # The study's own checks say what is wrong with the name.
        return Column(name)
    if column.label != name:
        return column
    owner, _, total = name.replace("`", "").partition(".")
    kind = kind_of(outcome.design, owner) if owner in outcome.design.components else None
    outputs = SYSTEM_OUTPUTS if owner == "system" else getattr(kind, "outputs", ())
    words = sentence(total.replace("_", " ").replace(".", " "))
    label = next((each.label for each in outputs if each.name == total), words)
    return Column(f"{owner}: {label}", column.unit)


def fill_with_figures(menu: QMenu, outcome: Outcome | None, chosen: Callable[[str], None]) -> None:
    if outcome is None:
        menu.addAction("Run the design once, to list its results").setEnabled(False)
        return
    for name in dict.fromkeys([*usual_figures(outcome.result), "costs.annualized"]):
        offer(menu, figure_column(outcome, name).label, name, partial(chosen, name))
    menu.addSeparator()
    owners: dict[str, QMenu] = {}
    for path in outcome.result.total_units:
        owner, _, total = path.partition(".")
        if owner not in ("system", "costs", *outcome.design.components):
            continue
        if owner not in owners:
            owners[owner] = _owner_menu(menu, outcome.design, owner)
        name = ".".join(map(spell, path.split(".")))
        label = figure_column(outcome, name).label.removeprefix(f"{owner}: ")
        offer(owners[owner], label or total, name, partial(chosen, name))
