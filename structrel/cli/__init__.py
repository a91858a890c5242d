"""The structrel command: one module per subcommand."""
