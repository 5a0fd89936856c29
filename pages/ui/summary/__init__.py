"""An application at a glance, for the start page and for the first part of every report."""
