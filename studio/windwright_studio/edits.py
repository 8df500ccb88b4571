"""What gestures do to a document. Each function is one labelled undo step."""

from collections.abc import Mapping
from typing import NamedTuple

from windwright import Design, Wire
from windwright.design import fragments
from windwright.design.kinds import Kind, Port, all_kinds
from windwright.design.wiring import Joint, join
from windwright.errors import BadValueError
from windwright_studio.document import Document, Selection

Place = tuple[float, float]


class End(NamedTuple):
    """One end of a wire that is being drawn. With no port, the first that fits is taken."""

    component: str
    port: Port | None = None

    def __str__(self) -> str:
        return f"{self.component}.{self.port.name}" if self.port else self.component


def kind_of(design: Design, name: str) -> type[Kind] | None:
    return all_kinds().get(design.components[name].kind)


def add_component(document: Document, kind: type[Kind], place: Place) -> None:
    name = document.design.free_name(kind.kind)
    with document.editing(f"Add {name}") as draft:
        draft.design.add(name, kind.kind, **kind.starter)
        draft.design.layout[name] = place
        draft.selection = Selection.of(name)


def add_fragment(document: Document, fragment: Design, centre: Place, label: str) -> None:
    xs, ys = zip(*(fragment.layout.values() or [(0.0, 0.0)]), strict=True)
    offset = centre[0] - (min(xs) + max(xs)) / 2, centre[1] - (min(ys) + max(ys)) / 2
    with document.editing(label) as draft:
        draft.selection = Selection.of(*fragments.insert(draft.design, fragment, offset))


def move(document: Document, places: Mapping[str, Place]) -> None:
    with document.editing(f"Move {describe(Selection.of(*places))}") as draft:
        draft.design.layout.update(places)


def rename(document: Document, old: str, new: str) -> None:
    with document.editing(f"Rename {old} to {new}") as draft:
        draft.design.rename(old, new)
        draft.selection = Selection.of(new)


def delete(document: Document, selection: Selection) -> None:
    with document.editing(f"Delete {describe(selection)}") as draft:
        design = draft.design
        design.wires = [w for index, w in enumerate(design.wires) if index not in selection.wires]
        for name in selection.components:
            design.remove(name)
        draft.selection = Selection()


def describe(selection: Selection) -> str:
    if len(selection.owners) == 1:
        return next(iter(selection.components), "a wire")
    return f"{len(selection.owners)} items"


def connect(document: Document, source: End, target: End) -> None:
    """Raises BadValueError with the reason if the two cannot be joined."""
    joint = join(document.design, Wire(str(source), str(target)))
    with document.editing(f"Wire {joint.source} to {joint.target}") as draft:
        design = draft.design
        design.wires.append(_wire_for(design, joint))
        if (back := _way_back(design, joint)) and back not in joints(design):
            design.wires.append(_wire_for(design, back))


def joints(design: Design) -> list[Joint | None]:
    """What each wire joins, or None where it is wrong."""
    return [joint_of(design, wire) for wire in design.wires]


def joint_of(design: Design, wire: Wire) -> Joint | None:
    try:
        return join(design, wire)
    except BadValueError:
        return None


def _wire_for(design: Design, joint: Joint) -> Wire:
    """Ports are named only where the components' names alone would mean other ones."""
    plain = Wire(joint.source, joint.target)
    if joint_of(design, plain) == joint:
        return plain
    return Wire(str(End(joint.source, joint.outlet)), str(End(joint.target, joint.inlet)))


def _way_back(design: Design, joint: Joint) -> Joint | None:
    """A store or a grid both gives to a bus and takes from it. A cable or converter does not."""
    kinds = [kind_of(design, name) for name in (joint.source, joint.target)]
    others = [kind for kind in kinds if kind and not getattr(kind, "passes_through", False)]
    if len(others) != 1 or not _gives_and_takes(others[0]):
        return None
    back = joint_of(design, Wire(joint.target, joint.source))
    return back if back and back.outlet.carrier == joint.outlet.carrier else None


def _gives_and_takes(kind: type[Kind]) -> bool:
    outputs = {output.name for output in getattr(kind, "outputs", ())}
    return {"charged", "discharged"} <= outputs or {"bought", "sold"} <= outputs
