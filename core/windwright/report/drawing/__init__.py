"""Charts and diagrams as lists of shapes, which an SVG writer or a painter renders."""
