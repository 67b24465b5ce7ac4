"""A report on its way out: composed for its link, then written to a file or handed to a way of sending."""
