"""The type of a NumPy array. Its items are floats, unless a name or a comment says otherwise."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
