"""The local page for correcting annotations."""
