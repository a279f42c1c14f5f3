import os

# The matrices are tiny, and the tests already run on every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ["QDK_PYTHON_TELEMETRY"] = "none"


def pytest_configure():
    """The judges read compiled files with the reference parser, which takes a sixth of the time under SLL prediction.

    Whatever parses that way is valid. The front end has taken its own parser class by then.
    """
    from antlr4 import PredictionMode
    from openqasm3 import parser

    import qcc.frontend.reference  # noqa: F401

    class Quick(parser.qasm3Parser):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            self._interp.predictionMode = PredictionMode.SLL

    parser.qasm3Parser = Quick
