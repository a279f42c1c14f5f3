"""Joins the stages of the pipeline into the jobs that the commands and the library run."""

from qcc.driver.compile import compile_source
from qcc.driver.exploration import explore
from qcc.driver.job import Compilation, Job, dumping, roomy
from qcc.driver.state import gradient

__all__ = ["Compilation", "Job", "compile_source", "dumping", "explore", "gradient", "roomy"]
