"""Powers, factorials and binomial coefficients of many residues at once."""
