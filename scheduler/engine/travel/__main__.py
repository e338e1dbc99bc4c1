"""`python -m scheduler.engine.travel` compiles the route search ahead of its first use."""

import os

from scheduler.engine.travel.compiling import compile_once

compile_once()
os._exit(0)  # Numba is slow to shut down, and someone may be waiting
