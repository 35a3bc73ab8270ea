"""Where the preprint needs a correction, section by section."""
