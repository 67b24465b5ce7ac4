"""All incidents in one report: which count, their totals and changes, and a module for each format."""
