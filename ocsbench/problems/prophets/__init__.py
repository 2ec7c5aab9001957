"""Prophet inequalities: stopping against known distributions (Liaghat 2015, Section 2.2)."""
