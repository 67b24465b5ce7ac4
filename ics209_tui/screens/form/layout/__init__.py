"""How the form is drawn: a section's blocks, and what stands around them."""
