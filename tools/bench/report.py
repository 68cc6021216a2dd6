#!/usr/bin/env python3
"""Turn the times that `compare.py --json` wrote into a Markdown table and a chart.

python report.py times.json chart.png
"""

import json
import statistics
import sys
from pathlib import Path

from matplotlib.figure import Figure


def print_table(times):
    print("| Workload | softgl, ms | llvmpipe, ms | Speed-up |\n| --- | ---: | ---: | ---: |")
    for group in dict.fromkeys(group for group, _, _ in times.values()):
        rows = {name: (ours, peer) for name, (its_group, ours, peer) in times.items() if its_group == group}
        for name, (ours, peer) in rows.items():
            print(f"| `{name}` | {ours:.2f} | " + (f"{peer:.2f} | {peer / ours:.1f} |" if peer else "cannot | |"))
        if ratios := [peer / ours for ours, peer in rows.values() if peer]:
            print(f"| **{group}: geometric mean** | | | **{statistics.geometric_mean(ratios):.1f}** |")


def save_chart(times, path):
    rows = [(name, group, peer / ours) for name, (group, ours, peer) in times.items() if peer]
    figure = Figure(figsize=(8, 1 + 0.22 * len(rows)), layout="constrained")
    axes = figure.subplots()
    for group in dict.fromkeys(group for _, group, _ in rows):
        names, ratios = zip(*((name, ratio) for name, its_group, ratio in rows if its_group == group), strict=True)
        bars = axes.barh(names, [ratio - 1 for ratio in ratios], left=1, label=group)
        axes.bar_label(bars, [f"{ratio:.1f}" for ratio in ratios], padding=3, fontsize=8)
    axes.axvline(1, color="black", linewidth=1)
    axes.set(xscale="log", xlim=(0.4, 50), xlabel="speed-up over llvmpipe (left of the line, llvmpipe wins)")
    axes.set_xticks([0.5, 1, 2, 5, 10, 20, 50], ["0.5", "1", "2", "5", "10", "20", "50"])
    axes.invert_yaxis()
    axes.legend(loc="center right", bbox_to_anchor=(1, 0.25))
    figure.savefig(path, dpi=90)


if __name__ == "__main__":
    measured = json.loads(Path(sys.argv[1]).read_text())
    print_table(measured)
    save_chart(measured, sys.argv[2])
