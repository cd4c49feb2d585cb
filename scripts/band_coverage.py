#!/usr/bin/env python3
"""Prints the tables of docs/regularisation.md: how often the strip method's 95% bands hold.

Each scenario is simulated once without noise. Noise is added here, so that it can go in the first
census too, and the true e0 comes from the census's own survival curve.
"""
