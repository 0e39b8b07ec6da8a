HOSTILE = (
    "<script>alert(1)</script><!-- `a`` |b| ::error::,%0A \x1b[31m @me *c* [d](e) &amp; {{js}}\n# f"
)
SPELLED_OUT = HOSTILE.replace("\x1b", "\\x1b").replace("\n", "\\n")
