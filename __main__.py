"""The ``mamiso`` command: sets up its own process, runs `cli`, and ends quietly."""

import gc
import io
import os
import sys


def _use_utf8() -> None:
    """Files and pipes get UTF-8 in any locale."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _drop_unwritable_output() -> None:
    """Discard what cannot be flushed, or Python would print an error and change the exit status."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def main() -> None:
    try:
        _use_utf8()
        # Imports leave no garbage, yet collecting after them takes a tenth of a lookup's time.
        gc.disable()
        from .cli import run

        gc.freeze()
        gc.enable()
        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    _drop_unwritable_output()
    sys.exit(status)


if __name__ == "__main__":
    main()
