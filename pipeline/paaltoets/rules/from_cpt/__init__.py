"""The report's cone resistances and capacities against its CPTs."""
