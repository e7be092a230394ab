"""Tools that regenerate committed files. They run from a checkout, through the Makefile."""
