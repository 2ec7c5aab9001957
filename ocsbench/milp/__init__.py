"""One sparse model type, solved by CBC or HiGHS with a scaled objective and a deadline."""
