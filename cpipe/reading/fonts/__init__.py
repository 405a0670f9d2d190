"""A user's font → shaped lines of text, as areas."""
