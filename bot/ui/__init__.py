"""The parts that cards and forms are built from, with escaping and size limits."""
