"""Instance files, ours and the public ones."""
