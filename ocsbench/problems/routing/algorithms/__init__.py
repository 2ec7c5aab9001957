"""Routes for the repairman, and partition schemes for depots."""
