"""Online algorithms that buy edges or nodes."""
