"""The printed form. Importing its modules needs reportlab."""
