"""The questions that the canvas asks in place, and what their answers do."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPointF

from windwright import Note
from windwright.design import layout
from windwright.design.carriers import CARRIERS
from windwright.design.kinds import Port
from windwright.design.wiring import join, ports_of
from windwright_studio import edits, icons, my_parts, palette
from windwright_studio.canvas import clipboard, fitting
from windwright_studio.canvas.overlays import Offer, Overlay, Picker, Prompt
from windwright_studio.canvas.target import DropTarget
from windwright_studio.edits import End
from windwright_studio.workspace import Workspace

NOTE_HEADING = "Enter keeps it; Shift+Enter starts a line"


class Prompts:
    """One is open at a time. Positions are in the scene's coordinates."""

    def __init__(self, view: DropTarget, workspace: Workspace) -> None:
        self._view, self._workspace, self._document = view, workspace, workspace.document
        self._last: Overlay | None = None

    @property
    def open(self) -> Overlay | None:
        return self._last if self._last and self._last.is_open else None

    def dismiss(self) -> None:
        if self.open:
            self.open.dismiss()

    def search(self, at: QPointF) -> None:
        add = self._view.add
        offers = [
            _offer_of(each, partial(add, each.mime_data(), at))
            for each in palette.distinct_entries()
        ]
        write = partial(self.new_note, at)
        note = Offer("Note", "A remark on the canvas", icons.ui_icon("note"), write)
        self._pick("Add here", [*offers, note], at)

    def offer_components(self, name: str, port: Port, at: QPointF) -> None:
        """For a wire that was dropped on empty space."""
        giving, carrier = port.direction == "out", CARRIERS[port.carrier].label
        found = fitting.fits(
            palette.COMMON_KINDS, **{"inlet" if giving else "outlet": port.carrier}
        )
        # Its port, and not its middle, goes where the wire was dropped.
        place = at.x() + layout.NODE_WIDTH / 2 * (1 if giving else -1), at.y()
        add = partial(fitting.add_wired, self._document, End(name, port), place=place)
        heading = f"Take {carrier} from {name} to…" if giving else f"Give {carrier} to {name} from…"
        self._pick(heading, [self._offer(fit, add) for fit in found], at)

    def offer_insertions(self, at: QPointF) -> None:
        """For the selected wire."""
        index = min(self._document.selection.wires)
        wire = self._document.design.wires[index]
        with self._workspace.reporting("Mend the wire first"):
            joint = join(self._document.design, wire)
            found = fitting.fits(inlet=joint.outlet.carrier, outlet=joint.inlet.carrier)
            add = partial(fitting.add_into, self._document, index)
            offers = [self._offer(fit, add) for fit in found if fitting.is_in_line(fit.kind)]
            self._pick(f"Insert into {wire}", offers, at)

    def offer_converters(self, source: End, target: End, refusal: str, at: QPointF) -> None:
        """For a wire that was refused. With nothing to offer, it only says why."""
        converters: dict[str, Offer] = {}
        changes: dict[str, Offer] = {}
        for outlet in self._ports(source, "out"):
            for inlet in self._ports(target, "in"):
                ends = End(source.component, outlet), End(target.component, inlet)
                add = partial(fitting.add_between, self._document, *ends)
                for fit in fitting.fits(inlet=outlet.carrier, outlet=inlet.carrier):
                    converters.setdefault(fit.kind.kind, self._offer(fit, add))
                changes |= self._carrier_changes(*ends, inlet.carrier, outlet.carrier)
        if offers := [*converters.values(), *changes.values()]:
            self._pick(f"{refusal.partition(';')[0]}. Join them with…", offers, at)
        else:
            self._workspace.tell(f"Not wired: {refusal}", failure=True)

    def rename(self, name: str, at: QPointF) -> None:
        def keep(new: str) -> None:
            with self._workspace.reporting("Not renamed"):
                edits.rename(self._document, name, new)

        self._show(
            Prompt(self._view, "Rename. Wires and formulas follow", name, keep, long=False), at
        )

    def new_note(self, at: QPointF) -> None:
        def keep(text: str) -> None:
            edits.add_note(self._document, Note(text, *layout.snapped(at.x(), at.y())))

        self._show(Prompt(self._view, NOTE_HEADING, "", keep, long=True), at)

    def edit_note(self, index: int) -> None:
        note, keep = self._document.design.notes[index], partial(edits.edit_note, self._document)
        prompt = Prompt(self._view, NOTE_HEADING, note.text, partial(keep, index), long=True)
        self._show(prompt, QPointF(*layout.within_reach(note.x, note.y)))

    def keep_part(self, at: QPointF) -> None:
        part = clipboard.selected(self._document)
        names = list(part.components)

        def keep(title: str) -> None:
            with self._workspace.reporting("Not kept"):
                self._workspace.tell(my_parts.keep(self._document.design, part, title))

        wanted = names[0] if len(names) == 1 else f"{names[0]} and {len(names) - 1} more"
        prompt = Prompt(self._view, "Keep in my parts as", wanted, keep, long=False)
        prompt.needs_enter = True
        self._show(prompt, at)

    def remove_part(self, at: QPointF) -> None:
        icon, remove = icons.ui_icon("delete"), partial(my_parts.remove, self._workspace)
        offers = [
            Offer(my_parts.title_of(f), "", icon, partial(remove, f)) for f in my_parts.files()
        ]
        if offers:
            self._pick("Remove from my parts", offers, at)
        else:
            self._workspace.tell("You have kept no parts.")

    def _ports(self, end: End, direction: str) -> list[Port]:
        design = self._document.design
        ports = ports_of(design, end.component) if edits.kind_of(design, end.component) else ()
        return [port for port in ([end.port] if end.port else ports) if port.direction == direction]

    def _carrier_changes(self, source: End, target: End, *carriers: str) -> dict[str, Offer]:
        design, offers = self._document.design, {}
        for end, carrier in zip((source, target), carriers, strict=True):
            name, kind = end.component, edits.kind_of(design, end.component)
            free = [port.name for port in kind.ports if not port.carrier] if kind else []
            if end.port and end.port.name in free and fitting.may_take(design, name, carrier):
                text = f"A plain wire: make {name} {CARRIERS[carrier].label}"
                take = partial(fitting.wire_as, self._document, source, target, name, carrier)
                offers[text] = Offer(text, "Changes its carrier", icons.ui_icon("wire"), take)
        return offers

    def _pick(self, heading: str, offers: Sequence[Offer], at: QPointF) -> None:
        self._show(Picker(self._view, heading, offers), at)

    def _show(self, overlay: Overlay, at: QPointF) -> None:
        if self.open:
            self.open.leave()
        self._last = overlay
        overlay.open_at(self._view.mapFromScene(at))

    def _offer(self, fit: fitting.Fit, add: Callable[[fitting.Fit], None]) -> Offer:
        def take() -> None:
            with self._workspace.reporting("Not added"):
                add(fit)
            self._view.reveal_selection()

        return _offer_of(palette.entry_for(fit.kind), take)


def _offer_of(entry: palette.Entry, take: Callable[[], object]) -> Offer:
    return Offer(entry.label, entry.help, entry.icon(), take, entry.words, entry.nicknames)
