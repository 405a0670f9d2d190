"""The two ways to use every core: threads, and one pool of processes."""
