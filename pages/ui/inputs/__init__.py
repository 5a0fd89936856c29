"""Widgets that edit a scenario."""
