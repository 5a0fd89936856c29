"""The start page with an application: asking for a new one, editing it, and its report."""
