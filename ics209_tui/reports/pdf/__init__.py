"""The printed form. Importing its modules needs reportlab.

From the bottom up: `fonts`, `lines` and `drawing` know nothing of the form, `boxes` and `resource_page` turn a report's
blocks into boxes, a layout such as `fema_layout` puts those on pages, and `paper_form` makes the file.
"""
