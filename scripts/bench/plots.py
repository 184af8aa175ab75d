"""The benchmark's pictures, as SVG files that repeat byte for byte."""
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from accuracy import Bin, calibration_error

BLUE, GREY = "#0072b2", "#999999"
Series = list[tuple[float, float, float]]  # size, milliseconds a sweep, MiB


def save(figure: Figure, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    with matplotlib.rc_context({"svg.hashsalt": "braidfold", "svg.fonttype": "none"}):
        figure.savefig(path, format="svg", metadata={"Date": None, "Creator": None})


def plot_reliability(bins: list[Bin], path: Path) -> None:
    figure = Figure(figsize=(4.4, 4.4), layout="constrained")
    axes = figure.subplots()
    stated = [tenth.stated / tenth.weight for tenth in bins]
    total = sum(tenth.weight for tenth in bins)
    axes.bar(stated, [tenth.weight / total for tenth in bins], width=0.04, color="#dddddd",
             label="share of the stated pairs")
    axes.plot([0, 1], [0, 1], "--", color=GREY, label="perfect calibration")
    axes.plot(stated, [tenth.correct / tenth.weight for tenth in bins], "o-", color=BLUE,
              clip_on=False, label=f"braidfold (ece {calibration_error(bins):.3f})")
    axes.set(xlim=(0, 1.02), ylim=(0, 1), xlabel="Stated probability of a base pair",
             ylabel="Share that the reference has")
    axes.legend(frameon=False, loc="upper left")
    save(figure, path)


def plot_gap_factors(points: dict[str, tuple[float, float]], path: Path) -> None:
    """Each point is an SPS and a PPV."""
    figure = Figure(figsize=(5, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.plot(*zip(*points.values()), "o-", color=BLUE)
    for label, point in points.items():
        axes.annotate(label, point, xytext=(6, 3), textcoords="offset points")
    axes.margins(0.15)
    axes.grid(color="#eeeeee")
    axes.set(xlabel="SPS: share of the true matches that are found",
             ylabel="PPV: share of the matches that are true")
    save(figure, path)


def plot_p_values(p_values: dict[str, list[float]], path: Path) -> None:
    figure = Figure(figsize=(6.6, 4.4), layout="constrained")
    axes = figure.subplots()
    axes.plot([0, 1], [0, 1], "--", color=GREY, label="uniform")
    for label, values in p_values.items():
        shares = [rank / len(values) for rank in range(len(values) + 1)]
        axes.step([0, *sorted(values)], shares, where="post", label=label)
    axes.set(xlim=(0, 1), ylim=(0, 1), xlabel="p-value",
             ylabel="Share of the families at or below it")
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    save(figure, path)


def plot_scaling(series: dict[str, Series], path: Path) -> None:
    figure = Figure(figsize=(8, 5.6), layout="constrained")
    for column, (label, points) in zip(figure.subplots(2, len(series)).T, series.items()):
        sizes, times, memory = zip(*points)
        column[0].plot(sizes, [times[0] * size / sizes[0] for size in sizes], "--", color=GREY,
                       label="in proportion")
        column[0].legend(frameon=False)
        for axes, values, unit in zip(column, (times, memory), ("CPU ms a sweep", "Peak MiB")):
            axes.loglog(sizes, values, "o-", color=BLUE)
            axes.set(xlabel=label, ylabel=unit, xticks=sizes)
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_formatter("{x:g}")
                axis.set_minor_formatter(NullFormatter())
    save(figure, path)
