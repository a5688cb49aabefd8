"""Many reports at once: run a folder, see the risks, and compare runs."""
