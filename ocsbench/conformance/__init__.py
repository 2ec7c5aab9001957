"""The checks that every algorithm must pass, ours and users' alike."""
