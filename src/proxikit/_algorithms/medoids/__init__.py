"""k-medoids: PAM, CLARA, the methods of kmed, the search without a matrix, and validation."""
