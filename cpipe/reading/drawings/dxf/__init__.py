"""Reading a DXF drawing as an outline. ezdxf is slow to load, so import this package only when it is needed."""
