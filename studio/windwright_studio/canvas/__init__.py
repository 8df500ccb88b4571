"""The drawing of a design. Gestures edit the document, and the scene follows it."""
