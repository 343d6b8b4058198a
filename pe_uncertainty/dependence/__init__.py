"""Connectivity between series."""
