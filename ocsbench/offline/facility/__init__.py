"""Opening sites and serving each customer from the nearest: facility location, lot sizing."""
