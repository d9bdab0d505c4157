"""The only readers of files: TOML, tables, IMAER, and stored builds and reports."""
