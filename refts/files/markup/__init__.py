"""Word documents and HTML as plain text, with their formulas in LaTeX."""
