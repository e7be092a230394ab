"""The reader's language: translations, how figures are written, how typed text is read, and refusals."""
