"""What people see: terminal, HTML, LaTeX, plots and the local page, in English or French."""
