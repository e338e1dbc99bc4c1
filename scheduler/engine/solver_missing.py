import sys


class SolverMissing(ImportError):
    """OR-Tools does not load. The message says what it needs on this kind of machine."""

    def __init__(self, cause: Exception) -> None:
        needs = "Python 3.11 to 3.14"
        if sys.platform == "win32":
            needs += " for x64, on an ARM machine too, and Microsoft's Visual C++ Redistributable (x64)"
        super().__init__(
            f"The solver, OR-Tools, does not load ({cause}). It needs {needs}. "
            "See to that, and install Tourweb again."
        )
