"""The traveling repairman and multi-depot routing (Hwang 2016, Chapters 2 and 3)."""
