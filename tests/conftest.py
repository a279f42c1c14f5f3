import os

# The matrices are tiny, and the tests already run on every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ["QDK_PYTHON_TELEMETRY"] = "none"
