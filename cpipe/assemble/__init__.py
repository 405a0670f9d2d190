"""Making a form from its flat drawing: bending it into a solid, or cutting the pieces that assemble into it."""
