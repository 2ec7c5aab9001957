"""Online customer selection (Elmachtoub and Levi 2015): accept or reject each customer for good."""
