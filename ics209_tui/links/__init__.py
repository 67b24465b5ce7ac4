"""Getting a message across: numbered parts, email, Winlink and flwrap."""
