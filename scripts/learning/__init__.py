"""How the prior is learnt. docs/prior.md gives the method, and derive_prior.py runs it."""
