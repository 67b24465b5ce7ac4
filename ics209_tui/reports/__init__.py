"""One module a format: writing it and, where it travels, reading it back."""
