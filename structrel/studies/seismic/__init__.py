"""The seismic kind of study: from loads and records to reliability and cost."""
