"""The pieces a screen is drawn from. They edit text and hold no rule of the form."""
