"""Getting a semester ready: its home page, settings, bells, records, availability and rules."""
