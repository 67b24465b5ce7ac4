"""Reports of several posts that clash: how each stands, what to advise, and what the user decides."""
