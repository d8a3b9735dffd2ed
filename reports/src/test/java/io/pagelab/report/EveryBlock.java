package io.pagelab.report;

import io.pagelab.report.view.Bars;
import io.pagelab.report.view.Block;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Chart;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Finding.Tone;
import io.pagelab.report.view.Folded;
import io.pagelab.report.view.HeatMap;
import io.pagelab.report.view.Intervals;
import io.pagelab.report.view.Link;
import io.pagelab.report.view.Listing;
import io.pagelab.report.view.Plot;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A document with one block of each kind, and every tone. */
final class EveryBlock {
    static final String NAME = "=1+1, \"\u00e9\" " + "long".repeat(20);
    static final double THIRD = 1.0 / 3;

    /** As many as have a marker of their own. */
    static final int SERIES = 16;

    private EveryBlock() {}

    static List<Block> blocks() {
        return List.of(
                table(),
                new Folded("folded", table()),
                new Listing(NAME, List.of(NAME)),
                new Link(NAME, "file"),
                bars(),
                chart(),
                plot(),
                intervals(),
                heatMap());
    }

    static Document document() {
        List<Finding> findings = Stream.of(Tone.values())
                .map(tone -> new Finding(tone.word(), tone, NAME))
                .toList();
        return new Document(NAME, findings, List.of(NAME), List.of(new Section("All blocks", NAME, blocks())));
    }

    private static Table table() {
        List<List<Cell>> rows = Stream.of(Tone.values())
                .map(tone -> List.of(
                        Cell.plain(NAME),
                        Cell.plain(tone.word()).toned(tone),
                        Cell.percent(-THIRD),
                        Cell.whole(Long.MAX_VALUE),
                        Cell.NONE))
                .toList();
        return Table.of(List.of("Name", "Tone", "Share", "Count", "Nothing"), 2, rows);
    }

    private static Bars bars() {
        return new Bars(
                "bars",
                NAME,
                "ms",
                List.of(
                        new Bars.Bar(NAME, false, THIRD, 0.25, 0.5, "0.333"),
                        new Bars.Bar("peer", true, 1, 1, 1, "1.00"),
                        new Bars.Bar("below", false, -1, -1, -1, "-1.00")));
    }

    private static Chart chart() {
        List<Chart.Line> lines = IntStream.range(0, SERIES)
                .mapToObj(look -> new Chart.Line(
                        look == 0 ? NAME : "line " + look,
                        look,
                        false,
                        List.of(new Chart.Point(0, look + THIRD, look + 0.25, look + 0.5, "rounded"))))
                .toList();
        return new Chart("chart", NAME, "Frames", List.of(Cell.whole(1000)), "ms", lines);
    }

    private static Plot plot() {
        List<Plot.Series> series = Stream.of(Plot.Style.values())
                .map(style -> new Plot.Series(
                        NAME, style, List.of(new Plot.Point(1e-7, THIRD), new Plot.Point(2, style.ordinal()))))
                .toList();
        return new Plot(
                "plot",
                NAME,
                new Plot.Axis("s", false, List.of()),
                new Plot.Axis("ms", false, List.of()),
                series,
                List.of(new Plot.Mark(1, "p99")));
    }

    private static Intervals intervals() {
        return new Intervals(
                "intervals",
                NAME,
                "ms",
                Stream.of(Tone.values())
                        .map(tone -> new Intervals.Entry(NAME, THIRD, -1, Double.POSITIVE_INFINITY, 5, tone, "rounded"))
                        .toList());
    }

    private static HeatMap heatMap() {
        int steps = 20;
        return new HeatMap(
                "heat",
                NAME,
                "ms",
                new HeatMap.Axis("High", List.of(Cell.whole(1000))),
                new HeatMap.Axis(
                        "Low", IntStream.range(0, steps).mapToObj(Cell::whole).toList()),
                IntStream.range(0, steps)
                        .mapToObj(
                                row -> new HeatMap.Tile(0, row, row + THIRD, "rounded", row == 0, row == 0 ? NAME : ""))
                        .toList(),
                "dear");
    }
}
