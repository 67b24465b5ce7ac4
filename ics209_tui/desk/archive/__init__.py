"""An incident's whole record in one zip: writing it, and carrying on from it on another machine."""
