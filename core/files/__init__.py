"""Tables, workbooks, saved scenarios, examples and exported maps."""
