"""All that is known about single languages. Nothing outside this package names one.

`catalog.py` lists them, and `protocol.py` says what the rest may ask of one. The other files
here are tools that they share. A language's own folder is imported when one of its files is met.
"""
