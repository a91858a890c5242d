"""The kinds of study: their settings, tables, figures and reports."""
