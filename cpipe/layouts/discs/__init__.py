"""Round laces whose tiles change in size: rosettes and hyperbolic tilings."""
