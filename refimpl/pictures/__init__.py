"""Machines drawn."""
