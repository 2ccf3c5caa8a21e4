"""A document's values, checked against each other, become a Case."""
