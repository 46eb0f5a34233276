"""k-medoids: PAM, CLARA, the methods of kmed, and the search without a matrix."""
