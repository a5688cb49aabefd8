"""The checker's desk: dossiers, their review in the browser, and what goes out."""
