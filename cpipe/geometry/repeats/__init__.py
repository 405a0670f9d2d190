"""Finding what repeats in a pattern, so that work on it is done once."""
