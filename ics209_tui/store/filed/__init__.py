"""Reports once they are filed: their files, what is known of each, and which of them count."""
