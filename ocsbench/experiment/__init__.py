"""From a config to rows: planning, running, storing and checking a sweep."""
