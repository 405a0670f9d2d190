"""Designs that leave the choices to cpipe, and contact sheets of them."""
