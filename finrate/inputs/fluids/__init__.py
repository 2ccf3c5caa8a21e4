"""The names of fluids, as engineers write them."""
