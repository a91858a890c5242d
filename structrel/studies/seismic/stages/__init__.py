"""The stages of a seismic study: settings and tables in, tables out."""
