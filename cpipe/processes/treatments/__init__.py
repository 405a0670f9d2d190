"""What a flat process does with the pattern: a module for each answer."""
