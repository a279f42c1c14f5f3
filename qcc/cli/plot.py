"""The frontier as an SVG plot."""

from __future__ import annotations

import io

from qcc.errors import CompileError


def require_library() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise CompileError(
            "--plot needs matplotlib", "pip install matplotlib, or install qcc with its 'plot' extra"
        ) from None


def frontier_svg(points: list[dict[str, float]], epsilon: float) -> bytes:
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    axes.step([p["ancillas"] for p in points], [p["t_count"] for p in points], "o-", where="post", markersize=3)
    axes.set(xlabel="ancillas", ylabel="expected T gates", title=f"T gates against ancillas, at error {epsilon:g}")
    axes.set_xscale("symlog", linthresh=10)
    axes.set(xlim=(-0.5, None), ylim=(0, None))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.grid(alpha=0.3)
    image = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "qcc"}):  # With no date and fixed ids, the bytes repeat.
        figure.savefig(image, format="svg", metadata={"Date": None})
    return image.getvalue()
