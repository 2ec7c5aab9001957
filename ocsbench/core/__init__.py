"""The contracts between problems, algorithms, generators, solvers and the harness."""
