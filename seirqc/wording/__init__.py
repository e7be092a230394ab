"""Sentences about what the engine, the fitters and the searches find."""
