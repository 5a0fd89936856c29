"""A station among others: the register, the margins against its rows, and the choice of a channel."""
