"""Scheduling on machines with states (Hwang 2016, Sections 2.3.1 and 2.5)."""
