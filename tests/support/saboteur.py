"""saboteur.py kill|ENOSPC|EROFS STEP FOLDER ARG...: run the command line into a fault.

An audit hook sees every call that changes the file system, so the product needs no test hooks.
A step that is never reached exits with 99.
"""

import errno
import os
import sys

from pairofcleats.cli.main import run

fault, step, folder, *args = sys.argv[1:]
remaining = int(step)


def audit(event, details):
    global remaining
    writes = event == "open" and details[2] & (os.O_WRONLY | os.O_RDWR)
    creates = writes or event in ("os.mkdir", "os.rename", "os.link")
    deletes = event in ("os.remove", "os.rmdir")
    # rmtree names files relative to an open folder.
    if (creates and str(details[0]).startswith(folder)) or (deletes and fault == "kill"):
        remaining -= 1
        if remaining == 0 and fault == "kill":
            os._exit(137)
        if remaining == 0:
            number = getattr(errno, fault)
            raise OSError(number, os.strerror(number), str(details[0]))


sys.addaudithook(audit)
status = run(args)
sys.exit(99 if remaining > 0 and status == 0 else status)
