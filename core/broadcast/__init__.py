"""Rundfunk E.R.P."""
