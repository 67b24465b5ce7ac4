"""The screens that follow a message out: who gets what, the outbox, and the usual recipients."""
