"""What `refts handout` writes: statements, answer templates, solutions and a Moodle quiz."""
