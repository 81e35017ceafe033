"""The twolevel command: one module a subcommand."""
