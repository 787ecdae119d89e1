"""The calls that shrink an instance, what they leave, and how a file holds that."""
