"""The ``mamiso`` command: runs `cli`, and ends quietly on Ctrl-C or a closed pipe."""

import io
import os
import sys


def main() -> None:
    try:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # files and pipes get UTF-8 in any locale
                encoding = stream.encoding if stream.isatty() else "utf-8"
                stream.reconfigure(encoding=encoding, errors="backslashreplace")
        from .cli import run

        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    except OSError as error:
        # Python flushes stdout once more on exit, which would fail aloud.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 141 if isinstance(error, BrokenPipeError) else 2
        if status == 2:
            print(f"mamiso: {error.strerror}.", file=sys.stderr)
    sys.exit(status)


if __name__ == "__main__":
    main()
