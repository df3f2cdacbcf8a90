"""What people save and upload: text, tables, archives and Moodle files."""
