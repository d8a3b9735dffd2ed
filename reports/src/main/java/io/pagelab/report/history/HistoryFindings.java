package io.pagelab.report.history;

import io.pagelab.report.jmh.JmhRow;
import io.pagelab.report.trend.Course;
import io.pagelab.report.trend.Trend;
import io.pagelab.report.trend.Trend.Shift;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Finding.Tone;
import io.pagelab.report.view.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** The answers and the notes of a history. */
record HistoryFindings(History history, Phrases phrases) {
    private static final int MOST_REGRESSIONS = 10;

    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>(List.of(summary()));
        history.tracks().stream()
                .filter(track -> track.verdict() == Verdict.REGRESSED)
                .sorted(Comparator.comparingDouble(
                        track -> -track.course().orElseThrow().overall().rise()))
                .limit(MOST_REGRESSIONS)
                .forEach(track -> findings.add(new Finding("Regressed", Tone.BAD, regression(track))));
        List<String> recent = described(track -> track.unconfirmed().isPresent(), this::unconfirmed);
        if (!recent.isEmpty()) {
            findings.add(new Finding(
                    "Too recent to judge",
                    Tone.DOUBTFUL,
                    "The newest result lies off the trend in " + Phrases.some(recent)
                            + ". A new level counts once three results agree."));
        }
        history.warnings().forEach(warning -> findings.add(new Finding("Warning", Tone.DOUBTFUL, warning)));
        return findings;
    }

    List<String> notes() {
        List<String> names = history.names();
        List<String> notes = new ArrayList<>();
        notes.add(Numbers.counted(names.size(), "result") + " in the order of "
                + history.order().description() + ", from " + names.getFirst() + " to " + names.getLast() + ".");
        addNote(notes, "Not read as results: ", history.skipped());
        addNote(
                notes,
                "Absent from the newest result, and so not judged: ",
                described(track -> track.verdict() == Verdict.MISSING && track.isWorthShowing(), phrases::name));
        addNote(
                notes,
                "The JDK changed: ",
                history.tracks().stream()
                        .flatMap(track -> track.setupChanges().stream())
                        .filter(change -> change.setup() == JmhRow.Setup.JDK)
                        .distinct()
                        .sorted(Comparator.comparingInt(Track.SetupChange::position))
                        .map(change ->
                                change.before() + " to " + change.after() + " at " + phrases.result(change.position()))
                        .toList());
        return notes;
    }

    private Finding summary() {
        String rows = Numbers.counted(rows(Track::isCurrent), "row");
        long few = rows(track -> track.isCurrent() && track.course().isEmpty());
        long unsure = rows(track ->
                track.verdict() == Verdict.INCONCLUSIVE && track.course().isPresent());
        String doubts = (few == 0
                        ? ""
                        : " Not judged, with fewer than " + Trend.FEWEST_POINTS + " results: "
                                + Numbers.counted(few, "row") + ".")
                + (unsure == 0
                        ? ""
                        : " Too noisy or too recently changed to rule one out: " + Numbers.counted(unsure, "row")
                                + ".");
        return switch (history.verdict()) {
            case REGRESSED ->
                new Finding(
                        "History",
                        Tone.BAD,
                        "A regression stands in " + Numbers.whole(rows(track -> track.verdict() == Verdict.REGRESSED))
                                + " of " + rows + "." + doubts);
            case INCONCLUSIVE ->
                new Finding("History", Tone.DOUBTFUL, "No standing regression was found in " + rows + "." + doubts);
            default -> new Finding("History", Tone.GOOD, "No regression stands in " + rows + ".");
        };
    }

    private String regression(Track track) {
        Shift rise = track.course().orElseThrow().overall();
        List<Shift> causes = track.changes().stream().filter(track::stands).toList();
        List<String> others = causes.stream()
                .flatMap(cause -> track.coincidences(cause).stream())
                .distinct()
                .toList();
        return phrases.name(track) + ": " + Phrases.size(track, rise) + " since "
                + phrases.result(rise.from().x())
                + ", from " + Phrases.value(track, rise.from().y()) + " to "
                + Phrases.value(track, rise.to().y())
                + (causes.isEmpty()
                        ? ""
                        : ", by a "
                                + Phrases.some(
                                        causes.stream().map(phrases::place).toList()))
                + (others.isEmpty() ? "." : ". At the same time: " + Phrases.some(others) + ".");
    }

    private String unconfirmed(Track track) {
        Course course = track.course().orElseThrow();
        double now = course.trend().knots().getLast().y();
        return phrases.name(track) + " by "
                + Phrases.size(track, now, now + course.unconfirmed().orElseThrow());
    }

    private long rows(Predicate<Track> test) {
        return history.tracks().stream().filter(test).map(Track::key).distinct().count();
    }

    private List<String> described(Predicate<Track> test, Function<Track, String> description) {
        return history.tracks().stream().filter(test).map(description).toList();
    }

    private static void addNote(List<String> notes, String start, List<String> items) {
        if (!items.isEmpty()) {
            notes.add(start + Phrases.some(items) + ".");
        }
    }
}
