"""Pictures of small graphs."""
