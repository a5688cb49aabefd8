"""The one SQLite file that archive runs and dossiers share."""
