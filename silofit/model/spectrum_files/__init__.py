"""Read the file of a site's spectrum, asking wherever it would have to guess."""
