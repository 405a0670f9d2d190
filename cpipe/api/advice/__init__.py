"""Changes that are tried before they are offered: cures that keep a lace open, and notes on a dense one."""
