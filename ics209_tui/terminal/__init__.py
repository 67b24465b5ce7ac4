"""The terminal itself: key order, changed cells, hang-up. All that leans on Textual's internals."""
