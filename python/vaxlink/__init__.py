"""Incidence by vaccination status and vaccine protection from linked registers."""
