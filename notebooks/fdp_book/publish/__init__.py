"""The site: the book, the manual, the reference and the appendix, built with Sphinx."""
