"""Work on an open draft: changing it with undo, suggestions, pastes, resource lists and the user's own editor."""
