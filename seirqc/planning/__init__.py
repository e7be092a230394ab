"""Building, editing and comparing scenarios."""
