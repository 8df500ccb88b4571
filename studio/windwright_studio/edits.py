"""What gestures do to a document. Each function is one labelled undo step."""

from dataclasses import replace
from typing import NamedTuple

from windwright import Design, Note, Wire
from windwright.design import fragments, layout
from windwright.design.kinds import Kind, Port, all_kinds
from windwright.design.wiring import Joint, join
from windwright.errors import BadValueError
from windwright_studio.document import Document, Selection

Place = layout.Place


class End(NamedTuple):
    """One end of a wire that is being drawn. With no port, the first that fits is taken."""

    component: str
    port: Port | None = None

    def __str__(self) -> str:
        return f"{self.component}.{self.port.name}" if self.port else self.component


def kind_of(design: Design, name: str) -> type[Kind] | None:
    return all_kinds().get(design.components[name].kind)


def is_on(design: Design, name: str) -> bool:
    return design.components[name].values.get("enabled") is not False


def carrier_choices(kind: type[Kind]) -> tuple[str, ...]:
    return tuple(getattr(kind.parameters.get("carrier"), "choices", ()))


def put(design: Design, kind: type[Kind], place: Place) -> str:
    """Add a component with its kind's starter values. Gives its name."""
    name = design.free_name(kind.kind)
    design.add(name, kind.kind, **kind.starter)
    design.layout[name] = place
    return name


def add_component(document: Document, kind: type[Kind], place: Place) -> None:
    with document.editing(f"Add {document.design.free_name(kind.kind)}") as draft:
        draft.selection = Selection.of(put(draft.design, kind, place))


def add_fragment(document: Document, fragment: Design, centre: Place, label: str) -> None:
    """Around a place, or the first below it where it covers no node."""
    fragment, (x, y) = layout.complete(fragment), centre
    middle, taken = middle_of(fragment), layout.complete(document.design).layout.values()
    wanted = layout.snapped(x - middle[0], y - middle[1])
    offset = layout.free_offset(fragment.layout.values(), wanted, taken)
    with document.editing(label) as draft:
        names = fragments.insert(draft.design, fragment, offset)
        notes = range(len(document.design.notes), len(draft.design.notes))
        draft.selection = Selection(frozenset(names), notes=frozenset(notes))


def middle_of(design: Design) -> Place:
    places = design.layout.values() or [(note.x, note.y) for note in design.notes] or [(0.0, 0.0)]
    xs, ys = zip(*places, strict=True)
    return (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2


def move(document: Document, selection: Selection, shift: Place, gesture: object = None) -> None:
    selection = selection._replace(wires=frozenset())
    with document.editing(f"Move {describe(selection)}", gesture) as draft:
        design, (across, down) = draft.design, shift
        design.layout = dict(layout.complete(design).layout)
        for name in selection.components:
            x, y = layout.within_reach(*design.layout[name])
            design.layout[name] = layout.within_reach(x + across, y + down)
        for index in selection.notes:
            note = design.notes[index]
            design.notes[index] = Note(
                note.text, *layout.within_reach(note.x + across, note.y + down)
            )


def switch(document: Document, names: frozenset[str]) -> None:
    """Turn components off, or on if all of them are off."""
    off = any(is_on(document.design, name) for name in names)
    with document.editing(f"Turn {'off' if off else 'on'} {describe(Selection(names))}") as draft:
        for name in names:
            draft.design.set(f"{name}.enabled", False if off else None)


def add_note(document: Document, note: Note) -> None:
    if note.text:
        with document.editing("Add a note") as draft:
            draft.selection = Selection(notes=frozenset([len(draft.design.notes)]))
            draft.design.notes.append(note)


def edit_note(document: Document, index: int, text: str) -> None:
    """A note with no text is deleted."""
    if not text:
        delete(document, Selection(notes=frozenset([index])))
        return
    with document.editing("Edit a note") as draft:
        draft.design.notes[index] = replace(draft.design.notes[index], text=text)


def rename(document: Document, old: str, new: str) -> None:
    with document.editing(f"Rename {old} to {new}") as draft:
        draft.design.rename(old, new)
        draft.selection = Selection.of(new)


def delete(document: Document, selection: Selection, verb: str = "Delete") -> None:
    with document.editing(f"{verb} {describe(selection)}") as draft:
        design = draft.design
        design.wires = [w for index, w in enumerate(design.wires) if index not in selection.wires]
        design.notes = [n for index, n in enumerate(design.notes) if index not in selection.notes]
        for name in selection.components:
            design.remove(name)
        draft.selection = Selection()


def describe(selection: Selection) -> str:
    if selection.size == 1:
        return next(iter(selection.components), "a wire" if selection.wires else "a note")
    return f"{selection.size} items"


def connect(document: Document, source: End, target: End) -> None:
    """Raises BadValueError with the reason if the two cannot be joined."""
    with document.editing(f"Wire {source.component} to {target.component}") as draft:
        wire_up(draft.design, source, target)


def new_joint(design: Design, source: End, target: End) -> Joint:
    """Raises BadValueError with the reason if a wire cannot be drawn, or would add nothing."""
    joint = join(design, Wire(str(source), str(target)))
    if any(not wire.values for wire in _wires_at(design, joint)):
        raise BadValueError(
            f"{joint.source} is already wired to {joint.target}; "
            "give that wire a priority or a condition before you add another"
        )
    return joint


def wire_up(design: Design, source: End, target: End) -> None:
    """Add a wire, and the wire back where one goes without saying."""
    joint = new_joint(design, source, target)
    design.wires.append(_wire_for(design, joint))
    if (back := _way_back(design, joint)) and not _wires_at(design, back):
        design.wires.append(_wire_for(design, back))


def _wires_at(design: Design, joint: Joint) -> list[Wire]:
    ends = joint.source, joint.target
    return [w for w in design.wires if w.components == ends and joint_of(design, w) == joint]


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
