"""How the server runs: HTTP, uploads, and who gets the processor."""
