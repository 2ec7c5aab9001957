"""Online network design (Liaghat 2015, Chapters 3 and 4)."""
