"""Streams of requests, files and the hard instances."""
