"""The claims of the preprint, section by section."""
