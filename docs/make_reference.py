"""Writes the reference: components.md, cli.md, api.md and the tables of formulas.md.

Run it after changing a kind, a command or the public API: python docs/make_reference.py
"""

import ast
import inspect
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import click

import windwright
from windwright.cli import main
from windwright.components.base import FAMILIES, Component, Equipment
from windwright.components.names import BUILTINS
from windwright.design.carriers import CARRIERS
from windwright.design.formula import FUNCTIONS
from windwright.design.groups import all_groups
from windwright.design.kinds import all_kinds
from windwright.design.schema import Choice, Curve, Numeric, Parameter, Schema, Surface
from windwright.design.wiring import WireSettings
from windwright.engine.resolution import SECTION_SCHEMAS
from windwright.records.series import FORMS, OptionalSeries, Series
from windwright.results.catalogue import SYSTEM_OUTPUTS

DOCS = Path(__file__).parent
INTRODUCTION = """\
# Component reference

<!-- Written by make_reference.py from the components' declarations. -->

Every parameter has a default. A bare number is in the unit shown; `"18 mph"` is converted, and
`"= 2 * capacity"` is a [formula](formulas.md). A parameter marked *series* may also
[change with time](files.md#series). "kW or m³/h" follows the component's carrier. A result with a
series unit can be plotted, and read by formulas. `%` marks a share from 0 to 1.
"""


def table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join("| " + " | ".join(c.replace("|", "\\|") for c in row) + " |" for row in lines)


def unit(text: str | None) -> str:
    words = {"rate": "kW or m³/h", "amount": "kWh or m³", "series": "the series' unit"}
    return "" if text is None else text.format(**words) or "1"


def values(parameter: Parameter[Any]) -> str:
    if isinstance(parameter, Choice):
        many = len(parameter.choices) > 12
        return "see the studio's list" if many else ", ".join(f"`{c}`" for c in parameter.choices)
    if isinstance(parameter, Curve | Surface):
        axes = (f"{axis.label.lower()} {axis.unit}".strip() for axis in parameter.axes)
        return "table of " + ", ".join(axes)
    words = [unit(parameter.unit)] if parameter.unit else []
    if isinstance(parameter, Numeric) and parameter.allowed.high <= 1:
        words.append(f"{parameter.allowed.low:g} to {parameter.allowed.high:g}")
    return ", ".join([*words, *(["*series*"] * isinstance(parameter, Series | OptionalSeries))])


def default(parameter: Parameter[Any]) -> str:
    value = parameter.default
    if value is None or value == "":
        return parameter.unset
    if type(parameter).__name__ == "Step":
        return f"{value / 3600:g}"
    return f"{value:.4g}" if type(value) is float else str(value).lower()


def parameters(schema: type[Schema], skip: type[Schema] = Schema) -> str:
    own = [p for name, p in schema.parameters.items() if skip.parameters.get(name) is not p]
    rows = [(f"`{p.name}`", values(p), default(p), p.help) for p in own]
    return table(("Parameter", "Unit or values", "Default", "Meaning"), rows) if rows else ""


def results(outputs: Sequence[Any]) -> str:
    rows = [(f"`{o.name}`", unit(o.series_unit), unit(o.total_unit), o.help) for o in outputs]
    return table(("Result", "Series", "Total", "Meaning"), rows)


def kind_section(kind: type[Component]) -> Iterator[str]:
    yield f"### {kind.kind}"
    yield f"**{kind.label}.** {inspect.getdoc(kind)}"
    ports = [
        f"`{port.name}` {'takes' if port.direction == 'in' else 'gives'} "
        + (CARRIERS[port.carrier].label if port.carrier else "its carrier")
        for port in kind.ports
    ]
    yield f"Ports: {'; '.join(ports)}." if ports else ""
    yield parameters(kind, Equipment)
    yield results(kind.outputs)


def components_page() -> str:
    kinds = [kind for kind in all_kinds().values() if kind.__module__.startswith("windwright.")]
    families = {
        f: sorted((k for k in kinds if k.family == f), key=lambda k: k.kind) for f in FAMILIES
    }
    index = [(f, ", ".join(f"[{k.kind}](#{k.kind})" for k in each)) for f, each in families.items()]
    groups = [(group.title, group.description) for group in all_groups().values()]
    parts = [INTRODUCTION.strip(), table(("Family", "Kinds"), index)]
    parts += ["The palette also has ready-wired groups:", table(("Group", "What it does"), groups)]
    parts += ["## Parameters of every component", "Blocks have no costs.", parameters(Equipment)]
    for family, members in families.items():
        parts += [f"## {family}", *(part for kind in members for part in kind_section(kind))]
    parts += ["## Wires", parameters(WireSettings)]
    for name, schema in SECTION_SCHEMAS.items():
        parts += [f"## [{name}]", inspect.getdoc(schema) or "", parameters(schema)]
    parts += ["## Forms of a series"]
    for form in FORMS:
        keys = " or ".join(f"`{key}`" for key in form.keys)
        parts += [f"### {form.label}", f"A table with {keys}.", parameters(form)]
    parts += [
        "## Results of the whole system",
        "Under `system`, and for water under `system.water`.",
    ]
    return "\n\n".join(filter(None, [*parts, results(SYSTEM_OUTPUTS)])) + "\n"


def formulas_page() -> str:
    text = (DOCS / "formulas.md").read_text(encoding="utf-8")
    tables = {
        "Name": [(f"`{name}`", meaning) for name, meaning in BUILTINS.items()],
        "Function": [(f"`{name}`", function.help) for name, function in FUNCTIONS.items()],
    }
    for heading, rows in tables.items():
        fresh = table((heading, "Meaning"), rows) + "\n"
        text = re.sub(rf"\| {heading} \| Meaning \|\n(\|.*\n)*", fresh, text)
    return text


def command_section(name: str, command: click.Command) -> Iterator[str]:
    context = click.Context(command, info_name=name)
    yield f"## {name}"
    yield f"`windwright {name} {' '.join(command.collect_usage_pieces(context))}`"
    yield inspect.cleandoc(command.help or "").replace("\b\n", "")
    options = (each for each in command.params if isinstance(each, click.Option))
    records = filter(None, (option.get_help_record(context) for option in options))
    rows = [(f"`{flags}`", meaning) for flags, meaning in records]
    yield table(("Option", "Meaning"), rows) if rows else ""


def cli_page() -> str:
    parts = [
        "# Command line reference",
        "<!-- Written by make_reference.py from the commands' declarations. -->",
        inspect.cleandoc(main.help or ""),
        "[Command line and Python](scripting.md) says what is printed, and where. Every command "
        "takes `--help`, and `windwright --version` gives the version.",
    ]
    for name, command in sorted(main.commands.items()):
        parts += command_section(name, command)
    return "\n\n".join(filter(None, parts)) + "\n"


def prose(docstring: str | None) -> str:
    return (docstring or "").replace("``", "`")


def signature(function: ast.FunctionDef) -> str:
    """As the source has it, which names types more plainly than they print."""
    arguments = re.sub(r"^(self|cls)(, )?", "", ast.unparse(function.args))
    gives = f" -> {ast.unparse(function.returns)}" if function.returns else ""
    return f"{function.name}({arguments}){gives}"


def members(body: list[ast.stmt]) -> Iterator[tuple[str, str]]:
    """The public fields, properties and methods of a class, each with its docstring."""
    for node, following in pairwise([*body, None]):
        if isinstance(node, ast.AnnAssign):
            remark = following.value.value if isinstance(following, ast.Expr) else ""
            yield f"{ast.unparse(node.target)}: {ast.unparse(node.annotation)}", remark
        elif isinstance(node, ast.FunctionDef):
            marks = {ast.unparse(mark) for mark in node.decorator_list}
            read = f"{node.name}: {ast.unparse(node.returns)}"
            written = read if marks & {"property", "cached_property"} else signature(node)
            yield re.sub(r"__getitem__\((.*)\)", r"[\1]", written), ast.get_docstring(node) or ""


def api_section(name: str) -> Iterator[str]:
    node = ast.parse(inspect.getsource(getattr(windwright, name))).body[0]
    yield f"### {name}"
    if isinstance(node, ast.FunctionDef):
        yield f"`{signature(node)}`"
    yield prose(ast.get_docstring(node))
    if isinstance(node, ast.ClassDef):
        public = (each for each in members(node.body) if not each[0].startswith("_"))
        rows = [(f"`{member}`", " ".join(prose(text).split())) for member, text in public]
        yield table(("Member", "Meaning"), rows) if rows else ""


def api_page() -> str:
    parts = [
        "# Python reference",
        "<!-- Written by make_reference.py from the source. -->",
        "These are the names in `windwright.__all__`. Later releases add to them, and change none. "
        "[Command line and Python](scripting.md#python) shows them in use.",
    ]
    sorts = {"Functions": [], "Classes": [], "Errors": []}
    for name in sorted(windwright.__all__):
        thing = getattr(windwright, name)
        of_class = (
            "Errors" if inspect.isclass(thing) and issubclass(thing, Exception) else "Classes"
        )
        sorts[of_class if inspect.isclass(thing) else "Functions"] += api_section(name)
    for heading, sections in sorts.items():
        parts += [f"## {heading}", *sections]
    return "\n\n".join(filter(None, parts)) + "\n"


def pages() -> dict[Path, str]:
    makers = {"components": components_page, "formulas": formulas_page}
    makers |= {"cli": cli_page, "api": api_page}
    return {DOCS / f"{name}.md": make() for name, make in makers.items()}


if __name__ == "__main__":
    for path, page in pages().items():
        path.write_text(page, encoding="utf-8")
