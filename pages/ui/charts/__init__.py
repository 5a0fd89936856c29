"""Plotly figures as plain dictionaries, so that a page and a report draw the same."""
