"""The pieces of forms that are cut from sheet, and their meshes once assembled."""
