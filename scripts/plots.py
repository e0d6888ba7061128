"""Draws the times of a benchmark run."""

from pathlib import Path

from runs import TOOLS, Run


def plot(runs: list[Run], path: Path) -> None:
    from matplotlib import pyplot

    cases = list(dict.fromkeys(run.case for run in runs))
    figure, axes = pyplot.subplots(figsize=(8, 1.6 + 0.28 * len(cases)), layout="constrained")
    for index, (tool, marker) in enumerate(zip(TOOLS, "osD^", strict=True)):
        colour = f"C{index}"
        own = [run for run in runs if run.tool == tool and run.status != "failed"]
        if own:
            axes.scatter([], [], marker=marker, color=colour, label=tool)
        for run in own:
            row = cases.index(run.case) + 0.15 * (index - 1.5)
            fill = colour if run.status in ("ok", "wrong") else "none"
            axes.scatter(run.wall, row, marker=marker, fc=fill, ec=colour)
            if run.status == "wrong":
                axes.scatter(run.wall, row, marker="x", color="black", linewidths=0.8)
    axes.set_yticks(range(len(cases)), cases)
    crossed = "; crossed: wrong" if any(run.status == "wrong" for run in runs) else ""
    axes.set(xscale="log", xlabel=f"seconds for the whole process (hollow: stopped{crossed})")
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=4)
    figure.savefig(path)
