"""Rundfunk E.R.P., in the same parts as `link`."""
