"""Claims made in lecture notes: a comment above a displayed formula."""
