"""A project's fields from files of their own. `fields` puts together what the other modules read."""
