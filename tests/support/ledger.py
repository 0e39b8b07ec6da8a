"""Files of facts to which `--snapshot-update` adds lines, and from which it never takes one."""


def recorded(path, facts, request):
    """The lines of the file. Every one of `facts` has to be among them."""
    lines = set(path.read_text("utf-8").splitlines()) if path.exists() else set()
    if request.config.option.update_snapshots:
        lines |= set(facts)
        path.write_text("".join(f"{line}\n" for line in sorted(lines)), "utf-8")
    assert set(facts) - lines == set(), "Record these with --snapshot-update."
    return lines
