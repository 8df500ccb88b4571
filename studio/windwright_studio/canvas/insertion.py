"""A component that is held over a wire, and goes into it when it is let go."""

from PySide6.QtCore import QPointF

from windwright import Design
from windwright.design import layout
from windwright.errors import BadValueError
from windwright_studio import edits
from windwright_studio.canvas import fitting
from windwright_studio.canvas.scene import Scene
from windwright_studio.document import Selection

REACH = 22


class Insertion:
    """``design`` is the document's, with the component added if it is new."""

    def __init__(self, scene: Scene, design: Design, name: str) -> None:
        self._scene, self._design, self._name = scene, design.copy(), name
        self._in_line = fitting.is_in_line(edits.kind_of(design, name))
        self._index: int | None = None
        self.refusal = ""
        """Why it does not go into the wire that it is over."""

    def aim(self, position: QPointF) -> None:
        """The wire lights up if the component fits."""
        self._design.layout[self._name] = layout.snapped(position.x(), position.y())
        wire = self._scene.wire_at(position, REACH) if self._in_line else None
        if (wire.index if wire else None) == self._index:
            return
        self.cancel()
        if wire:
            self._index = wire.index
            try:
                fitting.spliced(self._design, wire.index, self._name)
                wire.choose(True)
            except BadValueError as error:
                self.refusal = str(error).partition(";")[0]

    def finish(self) -> bool:
        """Whether it went in."""
        index, name, document = self._index, self._name, self._scene.document
        if index is None or self.refusal:
            return False
        self.cancel()
        before, wire = document.design, document.design.wires[index]
        with document.editing(f"Insert {name} into {wire}") as draft:
            draft.design = fitting.spliced(self._design, index, name)
            draft.selection = Selection.of(name)
        for end in wire.components:
            if document.design.components[end] != before.components[end]:
                carrier = fitting.label_of(document.design.get(f"{end}.carrier"))
                self._scene.workspace.tell(f"{end} is now {carrier}, to suit {name}.")
        return True

    def cancel(self) -> None:
        self._index, self.refusal = None, ""
        self._scene.choose(self._scene.document.selection)
