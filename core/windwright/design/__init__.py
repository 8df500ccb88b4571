"""What the user describes: components, wires, parameters, units and formulas."""
