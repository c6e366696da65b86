"""The report's charts, drawn by matplotlib as small SVGs that reflow on a narrow screen."""

import io
import re
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count, cycle
from typing import Any

import matplotlib as mpl
import matplotlib.dates as mdates
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from vaxlink.report.language import Language
from vaxlink.report.palette import GREY, INK
from vaxlink.report.parts import Chart

_WIDTH = 4.6
_LINE_STYLES: list[Any] = ["-", ":", "--", "-.", (0, (1, 3)), (0, (8, 2))]
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "vaxlink",
    "font.size": 8.5,
    "text.parse_math": False,
    "text.color": INK,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e4e7eb",
    "xtick.color": "#52606d",
    "ytick.color": "#52606d",
}


@dataclass(frozen=True)
class Series:
    label: str
    colour: str
    values: pd.Series


class Painter:
    """Draws the charts of one report, in its language."""

    def __init__(self, say: Language) -> None:
        self._say = say
        self._numbers = count(1)
        self._svg = ""

    def stacked_shares(self, title: str, series: list[Series]) -> Chart:
        """One bar for each label of the series' common index."""
        labels = list(series[0].values.index)
        with self._axes(0.5 + 0.48 * len(labels), left=0.36) as axes:
            start = np.zeros(len(labels))
            for part in series:
                shares = part.values.fillna(0).to_numpy()
                bars = axes.barh(
                    range(len(labels)), shares, left=start, color=part.colour, edgecolor="white"
                )
                texts = [self._say.number(100 * share) if share >= 0.05 else "" for share in shares]
                axes.bar_label(bars, texts, label_type="center", color="white", fontweight="bold")
                start += shares
            self._label_rows(axes, labels, 26)
            axes.set_xlim(0, 1)
            axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: self._say.percent(value)))
        return Chart(title, self._svg)

    def intervals(self, title: str, rows: pd.DataFrame, *, is_ratio: bool) -> Chart:
        """Rows of label, colour, value, low, high, is_reliable. Unreliable points are hollow."""
        with self._axes(0.55 + 0.29 * len(rows), left=0.44) as axes:
            places = np.arange(len(rows))
            axes.hlines(
                places, rows["low"], rows["high"], colors=list(rows["colour"]), linewidth=1.6
            )
            faces = list(rows["colour"].where(rows["is_reliable"], "white"))
            axes.scatter(
                rows["value"], places, facecolors=faces, edgecolors=list(rows["colour"]), zorder=3
            )
            self._label_rows(axes, list(rows["label"]), 32)
            axes.grid(axis="x")
            if is_ratio:
                # An absurdly wide interval runs off the edge rather than squeezing the others.
                low = max(rows["low"].min(), rows["value"].min() / 5)
                high = min(rows["high"].max(), rows["value"].max() * 5)
                low, high = min(low, 0.5) / 1.1, max(high, 1.2) * 1.1
                axes.set_xscale("log")
                axes.set_xlim(low, high)
                axes.axvline(1, color=INK, linewidth=0.8)
                axes.xaxis.set_major_locator(
                    LogLocator(subs=(1, 2, 5) if high / low < 80 else (1,))
                )
                axes.xaxis.set_minor_formatter(NullFormatter())
            else:
                axes.set_xlim(left=0)
                axes.locator_params(axis="x", nbins=4)
            axes.xaxis.set_major_formatter(self._numbers_format())
        return Chart(title, self._svg)

    def over_time(
        self, title: str, series: list[Series], *, is_share: bool = False, is_stacked: bool = False
    ) -> Chart:
        with self._axes(2.4) as axes:
            if is_stacked:
                parts = [part.values.fillna(0) for part in series]
                axes.stackplot(parts[0].index, *parts, colors=[part.colour for part in series])
            else:
                self._draw_lines(axes, series)
            self._finish_y(axes, is_share)
            axes.margins(x=0)
            first, last = axes.get_xlim()
            axes.xaxis.set_major_locator(mdates.AutoDateLocator(minticks=3, maxticks=6))
            axes.xaxis.set_major_formatter(
                mdates.DateFormatter("%m/%Y" if last - first > 150 else "%d/%m/%y")
            )
        return Chart(title, self._svg)

    def by_seniority(self, title: str, rows: pd.DataFrame, steps: list[str]) -> Chart:
        """Rows of family, step, colour, value, low, high, is_reliable: one line per family."""
        with self._axes(2.4) as axes:
            for number, (_, line) in enumerate(rows.groupby("family", sort=False)):
                places = line["step"] + 0.06 * number
                axes.plot(
                    places, line["value"], color=line["colour"].iloc[len(line) // 2], linewidth=1
                )
                axes.vlines(places, line["low"], line["high"], colors=list(line["colour"]))
                faces = list(line["colour"].where(line["is_reliable"], "white"))
                marker = "os^D"[number % 4]
                axes.scatter(
                    places,
                    line["value"],
                    marker=marker,
                    facecolors=faces,
                    edgecolors=list(line["colour"]),
                    zorder=3,
                )
            axes.set_xticks(range(len(steps)), steps)
            axes.set_xlim(-0.35, len(steps) - 0.65)
            self._finish_y(axes, is_share=True)
            axes.set_ylim(min(0, rows["value"].min() - 0.05), 1)
        return Chart(title, self._svg)

    def against_coverage(self, title: str, curves: list[Series], observed: pd.Series) -> Chart:
        with self._axes(2.8) as axes:
            self._draw_lines(axes, curves)
            axes.scatter(
                observed.index,
                observed,
                s=10,
                color=INK,
                zorder=3,
                label=self._say("coverage.observed"),
            )
            self._finish_y(axes, is_share=True)
            axes.set_ylim(0, 1)
            axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: self._say.percent(value)))
            axes.legend(frameon=False, fontsize=7.5, loc="upper left")
        return Chart(title, self._svg)

    def _draw_lines(self, axes: Axes, series: list[Series]) -> None:
        for part, style in zip(series, cycle(_LINE_STYLES), strict=False):
            axes.plot(
                part.values.index,
                part.values,
                linestyle=style,
                color=part.colour,
                label=part.label,
                linewidth=1.3,
            )

    def _numbers_format(self) -> FuncFormatter:
        def written(value: float, _: int) -> str:
            return self._say.number(value, len(f"{value:.4f}".rstrip("0").split(".")[1]))

        return FuncFormatter(written)

    def _finish_y(self, axes: Axes, is_share: bool) -> None:
        axes.grid(axis="y")
        axes.set_ylim(0, 1 if is_share else None)
        percent = FuncFormatter(lambda value, _: self._say.percent(value))
        axes.yaxis.set_major_formatter(percent if is_share else self._numbers_format())

    def _label_rows(self, axes: Axes, labels: list[str], width: int) -> None:
        axes.set_yticks(
            range(len(labels)), [textwrap.fill(label, width) for label in labels], fontsize=8
        )
        axes.tick_params(axis="y", length=0)
        axes.set_ylim(len(labels) - 0.4, -0.6)

    @contextmanager
    def _axes(self, height: float, left: float = 0.13) -> Iterator[Axes]:
        with mpl.rc_context(_STYLE):
            figure = Figure(figsize=(_WIDTH, height))
            figure.subplots_adjust(
                left=left, right=0.94, top=1 - 0.1 / height, bottom=0.32 / height
            )
            yield figure.add_subplot()
            drawn = io.StringIO()
            figure.savefig(drawn, format="svg")
        svg = drawn.getvalue()
        svg = re.sub(
            r"<metadata>.*?</metadata>| xmlns(:\w+)?=\"[^\"]*\"",
            "",
            svg[svg.index("<svg") :],
            flags=re.S,
        )
        # Ids must differ between the charts of one page.
        self._svg = re.sub(r'( id="|url\(#|href="#)', rf"\1c{next(self._numbers)}-", svg)
