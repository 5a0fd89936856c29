"""Antenna patterns after Annexes 6 and 8A of the HCM Agreement."""
