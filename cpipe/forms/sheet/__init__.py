"""Forms that are cut from sheet: boxes and prisms of flat panels, and unrolled cylinders and cones."""
