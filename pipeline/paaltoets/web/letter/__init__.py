"""What the applicant is told. `render/letter.py` puts it into a Word file."""
