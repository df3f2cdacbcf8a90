"""The local page of `refts serve`: Practice, Explore and Verify."""
