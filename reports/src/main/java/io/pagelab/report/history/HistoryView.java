package io.pagelab.report.history;

import io.pagelab.report.jmh.JmhRow;
import io.pagelab.report.trend.Course;
import io.pagelab.report.trend.Trend.Shift;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.view.Block;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Plot;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A history as tables and charts, with the rows that need attention first. */
final class HistoryView {
    /** Keeps the page to some ten megabytes. */
    private static final int MOST_CHARTED_POINTS = 50_000;

    private final History history;
    private final Phrases phrases;
    private final List<Track> tracks;

    HistoryView(History history) {
        this.history = history;
        phrases = new Phrases(history);
        tracks = history.tracks().stream()
                .filter(Track::isWorthShowing)
                .sorted(Comparator.comparing((Track track) -> track.verdict() != Verdict.REGRESSED)
                        .thenComparing(track -> track.unconfirmed().isEmpty())
                        .thenComparing(track -> track.changes().isEmpty()))
                .toList();
    }

    Document document() {
        List<Section> sections = new ArrayList<>();
        Table changes = changes();
        if (!changes.rows().isEmpty()) {
            sections.add(new Section(
                    "Changes",
                    "A step reaches the threshold from one result to the next. A creep reaches it by a slope, or by steps that each stay under it.",
                    List.of(changes)));
        }
        sections.add(trends());
        sections.add(new Section(
                "Rows",
                "Overall compares the present level with the best earlier one if the row has regressed, and else with the first. Noise is the standard deviation around the trend.",
                List.of(Table.of(
                        List.of("Row", "Verdict", "Results", "Newest", "Overall", "Noise"),
                        2,
                        tracks.stream().map(this::row).toList()))));
        HistoryFindings findings = new HistoryFindings(history, phrases);
        return new Document("pagelab history", findings.findings(), findings.notes(), sections);
    }

    private Table changes() {
        List<List<Cell>> rows = tracks.stream()
                .flatMap(track -> track.changes().stream().map(shift -> Map.entry(track, shift)))
                .sorted(Comparator.comparingInt(change -> change.getValue().to().x()))
                .map(change -> change(change.getKey(), change.getValue()))
                .toList();
        return Table.of(List.of("Row", "Where", "State", "Change", "Bounds", "Before", "After"), 3, rows);
    }

    private List<Cell> change(Track track, Shift shift) {
        List<String> others = track.coincidences(shift);
        Cell regression = track.stands(shift)
                ? Cell.plain("stands").toned(Finding.Tone.BAD)
                : Cell.plain(track.isCurrent() ? "undone" : "row is gone");
        return List.of(
                Cell.plain(phrases.name(track)),
                Cell.plain(phrases.place(shift) + (others.isEmpty() ? "" : ", with " + Phrases.some(others))),
                shift.rise() < 0 ? Cell.plain("improved").toned(Finding.Tone.GOOD) : regression,
                size(track, shift),
                bounds(track, shift),
                value(track, shift.from().y()),
                value(track, shift.to().y()));
    }

    private List<Cell> row(Track track) {
        return List.of(
                Cell.plain(phrases.name(track)),
                Cell.plain(track.verdict().word())
                        .toned(track.verdict() == Verdict.REGRESSED ? Finding.Tone.BAD : Finding.Tone.NEUTRAL),
                Cell.whole(track.points().size()),
                track.isCurrent() ? value(track, track.points().getLast().y()) : Cell.NONE,
                track.course()
                        .map(Course::overall)
                        .filter(shift -> shift.rise() != 0)
                        .map(shift -> size(track, shift))
                        .orElse(Cell.NONE),
                track.course()
                        .map(course -> Cell.percent(course.trend().noise()))
                        .orElse(Cell.NONE));
    }

    private static Cell size(Track track, Shift shift) {
        Cell cell = Cell.showing(Phrases.size(track, shift));
        return track.metric() == Metric.TIME
                ? cell.with(Cell.FRACTION, Math.expm1(shift.rise()))
                : cell.with(
                        track.unit(),
                        track.value(shift.to().y()) - track.value(shift.from().y()));
    }

    private static Cell bounds(Track track, Shift shift) {
        Interval interval = Track.interval(shift);
        return track.metric() == Metric.TIME
                ? Cell.showing(Numbers.signedPercent(interval.low()) + " to " + Numbers.signedPercent(interval.high()))
                        .with("low", interval.low())
                        .with("high", interval.high())
                : Cell.NONE;
    }

    private static Cell value(Track track, double height) {
        return Cell.showing(Phrases.value(track, height))
                .with("", track.value(height))
                .with("unit", track.unit());
    }

    private Section trends() {
        List<Block> plots = tracks.stream()
                .limit(MOST_CHARTED_POINTS / history.names().size())
                .<Block>map(this::plot)
                .toList();
        String limit = plots.size() == tracks.size()
                ? ""
                : " Only the first " + plots.size() + " rows are drawn; --since makes room for more.";
        return new Section(
                "Trends",
                "Each result, and the trend fitted to all but the outliers. The axes do not start at zero." + limit,
                plots);
    }

    private Plot plot(Track track) {
        List<Plot.Series> series = new ArrayList<>();
        series.add(new Plot.Series(
                "result",
                Plot.Style.POINTS,
                track.points().stream()
                        .map(point -> new Plot.Point(point.x(), track.value(point.y())))
                        .toList()));
        track.course()
                .ifPresent(course -> series.add(new Plot.Series(
                        "trend",
                        Plot.Style.LINE,
                        course.trend().knots().stream()
                                .map(knot -> new Plot.Point(knot.x(), track.value(knot.y())))
                                .toList())));
        Stream<Plot.Mark> changes = track.changes().stream()
                .map(shift -> new Plot.Mark(shift.to().x(), Phrases.size(track, shift) + ", " + phrases.place(shift)));
        Stream<Plot.Mark> jdks = track.setupChanges().stream()
                .filter(change -> change.setup() == JmhRow.Setup.JDK)
                .map(change -> new Plot.Mark(change.position(), change.text()));
        boolean higherIsBetter =
                track.metric() == Metric.TIME && track.lineage().newest().unit().isRate();
        return new Plot(
                phrases.name(track),
                track.verdict().word(),
                new Plot.Axis("Result", false, history.names()),
                new Plot.Axis(
                        track.unit() + (higherIsBetter ? ", higher is better" : ", lower is better"), false, List.of()),
                series,
                Stream.concat(changes, jdks).toList());
    }
}
