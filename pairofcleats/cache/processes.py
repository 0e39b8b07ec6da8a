"""Tells whether the process that left something in the cache still runs."""

import os
import sys


def is_alive(pid: int) -> bool:
    if sys.platform == "win32":
        # On Windows, os.kill(pid, 0) would send the process Ctrl-C.
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid)
        except OSError as error:
            return isinstance(error, PermissionError)
        try:
            return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
        finally:
            _winapi.CloseHandle(handle)
    try:
        os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True
