"""Stored answers of `solve`, and their checker. This code is trusted: it imports no solver and no floats.

It works on a problem as its file states it, in rational and ball arithmetic. Start at `checker.py`.
"""
