"""Solves a scenario, alone or as a batch. It returns figures, and makes no sentence."""
