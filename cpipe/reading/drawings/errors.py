"""The error for a drawing that gives no outline."""


class DrawingError(ValueError):
    """A drawing gives no usable outline. The message says what to do in the drawing program."""
