"""Where counts come from: the examples and their downloads, web addresses and DHIS2."""
