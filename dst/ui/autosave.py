"""Keeping the project in the user's browser."""

from dst.ui import state


def save() -> None:
    """Keep the project as it stands. The app does so on every run; a fragment that changes it ends with this call."""
    state.write_address()
