"""SVG and DXF drawings → areas in millimetres."""
