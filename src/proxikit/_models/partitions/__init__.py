"""Partitions around means, in all columns or in a plane."""
