"""What comes of several posts reporting on one incident: placing, filing, clashes, and the user's decisions."""
