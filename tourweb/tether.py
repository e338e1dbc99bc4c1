"""`python -m tourweb.tether PROGRAM...` runs a program for as long as its own standard input is open.

That is a pipe from the supervisor, so the program ends with it even if the supervisor is killed outright.
"""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress


def main(command: list[str]) -> None:
    program = subprocess.Popen(command, stdin=subprocess.DEVNULL)

    def end_with_the_pipe() -> None:
        with suppress(OSError):
            os.read(0, 1)
        program.kill()

    signal.signal(signal.SIGTERM, lambda number, frame: program.kill())
    threading.Thread(target=end_with_the_pipe, daemon=True).start()
    code = program.wait()
    os._exit(code if code >= 0 else 128 - code)


if __name__ == "__main__":
    main(sys.argv[1:])
