"""What a researcher would run without ocsbench. Nothing here imports it."""
