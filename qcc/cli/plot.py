"""The frontier as an SVG plot."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING

from qcc.errors import CompileError

if TYPE_CHECKING:
    from qcc.driver.exploration import Exploration


def require_library() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise CompileError(
            "--plot needs matplotlib", "pip install matplotlib, or install qcc with its 'plot' extra"
        ) from None


def frontier_svg(found: Exploration, epsilon: float) -> bytes:
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 6), layout="constrained")
    panels, ancillas = figure.subplots(2, sharex=True), [point["ancillas"] for point in found.frontier]
    for axes, key, label in zip(panels, ("t_count", "volume"), ("expected T gates", "volume, in tile-steps")):
        figures = [point[key] for point in found.frontier]
        axes.step(ancillas, figures, "o-", where="post", markersize=3, color="gray")
        for row, marker in zip((row for row in found.table if row["picked_by"]), "s^D"):
            name = f"--minimize {', '.join(row['picked_by'])}"
            axes.plot(row["ancillas"], row["t_count"] if key == "t_count" else row["volume"], marker, label=name)
        axes.set(ylabel=label, yscale="log" if min(figures) > 0 else "linear")
        axes.grid(alpha=0.3)
    panels[0].set_title(f"T gates and volume against ancillas, at error {epsilon:g}")
    panels[0].legend()
    panels[1].set_xscale("symlog", linthresh=1, linscale=0.3)
    most = max(1, *ancillas, *(row["ancillas"] for row in found.table))
    ticks = [0, *(tick for power in range(7) for step in (1, 2, 5) if (tick := step * 10**power) <= most)]
    panels[1].set(xlabel="ancillas", xticks=ticks, xlim=(-0.3, 1.2 * most))
    panels[1].xaxis.set_major_formatter("{x:,.0f}")
    image = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "qcc"}):  # With no date and fixed ids, the bytes repeat.
        figure.savefig(image, format="svg", metadata={"Date": None})
    return image.getvalue()
