"""What `refts fit` shows: in the terminal, as JSON, and as a report."""
