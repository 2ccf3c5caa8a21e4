"""A case file and its options, read into values in SI. No two are compared yet."""
