"""Many cases from one: the axes of a sweep, and the rows of a table."""
