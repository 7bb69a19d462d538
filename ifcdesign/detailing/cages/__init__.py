"""Lays out the cages that were designed as bars that can be bent and placed."""
