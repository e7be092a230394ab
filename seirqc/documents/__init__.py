"""What is saved and shared. docs/scenarios.md gives the formats."""
