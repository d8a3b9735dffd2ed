package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.text;

import io.pagelab.replay.ReplayResult;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.StudyResult.Conclusion;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Looks for a larger memory that faults more: on the classic sequence, or on the user's trace. */
final class BeladyStudy implements Study {
    private static final String CLASSIC = "1 2 3 4 1 2 5 1 2 3 4 5";
    private static final List<String> CLASSIC_POLICIES = List.of("fifo", "clock", "clock-cold", "lru", "opt");
    private static final List<String> SUSPECTS = List.of("fifo", "clock");
    private static final int MILLIONS = 30;
    private static final int FEWEST_SIZES = 8;
    private static final int MOST_SIZES = 4000;
    private static final int MOST_ROWS_SHOWN = 30;

    /** An anomaly has more faults than the policy's row before. */
    record Row(String policy, long frames, long faults, boolean anomaly) {}

    /** The counts after the first two are of the policy's worst anomaly. */
    record Worst(
            String policy,
            int anomalies,
            @Nullable Long frames,
            @Nullable Long faults,
            @Nullable Long largerFrames,
            @Nullable Long faultsThen) {}

    private record Rise(Row from, Row to) {
        long extraFaults() {
            return to.faults() - from.faults();
        }
    }

    @Override
    public String name() {
        return "belady";
    }

    @Override
    public String question() {
        return "Can more frames cause more faults?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of(Setting.TRACE, Setting.POLICY, Setting.FRAMES, Setting.EFFORT);
    }

    @Override
    public StudyResult run(StudyRequest request) {
        String trace = request.trace();
        if (trace != null) {
            Subject subject = request.subjectOr(trace);
            Subject.Size size = subject.measure(request.progress());
            return search(request, subject, size, subject.describe(size), SUSPECTS);
        }
        try {
            Path file = Files.createTempFile("pagelab-", ".trace");
            try {
                Files.writeString(file, CLASSIC.replace(' ', '\n'));
                Subject classic = new Subject(file.toString(), WorkloadOptions.DEFAULT);
                return search(
                        request,
                        classic,
                        classic.measure(request.progress()),
                        "the pages " + CLASSIC,
                        CLASSIC_POLICIES);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static StudyResult search(
            StudyRequest request, Subject subject, Subject.Size size, String title, List<String> standardPolicies) {
        List<String> policies = request.policiesOr(standardPolicies);
        int affordable = Math.clamp(request.effortOr(MILLIONS) / size.accesses(), FEWEST_SIZES, MOST_SIZES);
        List<Long> sizes = request.frames().isEmpty()
                ? Neighbours.spread(size.pages(), affordable)
                : Neighbours.of(request.frames().of(size.pages()));
        boolean exhaustive = Neighbours.areAll(sizes, size.pages());

        List<Row> rows = new ArrayList<>();
        List<Rise> rises = new ArrayList<>();
        for (ReplayResult result : subject.replay(policies, sizes, request.progress())) {
            boolean anomaly = result.frames() != sizes.getFirst()
                    && result.faults() > rows.getLast().faults();
            rows.add(new Row(result.policy(), result.frames(), result.faults(), anomaly));
            if (anomaly) {
                rises.add(new Rise(rows.get(rows.size() - 2), rows.getLast()));
            }
        }
        List<Worst> worst =
                policies.stream().map(policy -> worstOf(policy, rises)).toList();
        String coverage = exhaustive ? "every size" : text("%,d sizes, in neighbouring pairs", sizes.size());
        return new StudyResult(
                "Replayed " + title + " at " + coverage + ".",
                rows,
                rows.size() <= MOST_ROWS_SHOWN ? rows : worst,
                figures(rows, rises),
                worst.stream()
                        .map(one -> conclude(one, sizes.size(), exhaustive))
                        .toList());
    }

    private static Worst worstOf(String policy, List<Rise> rises) {
        List<Rise> own =
                rises.stream().filter(rise -> rise.to().policy().equals(policy)).toList();
        return own.stream()
                .max(Comparator.comparingLong(Rise::extraFaults))
                .map(rise -> new Worst(
                        policy,
                        own.size(),
                        rise.from().frames(),
                        rise.from().faults(),
                        rise.to().frames(),
                        rise.to().faults()))
                .orElse(new Worst(policy, 0, null, null, null, null));
    }

    private static Conclusion conclude(Worst worst, int sizes, boolean exhaustive) {
        if (worst.anomalies() > 0) {
            return new Conclusion(
                    worst.policy(),
                    true,
                    text(
                            "Anomaly: %,d faults with %,d frames, but %,d with %,d. Of the %,d steps between sizes, %,d went up.",
                            worst.faults(),
                            worst.frames(),
                            worst.faultsThen(),
                            worst.largerFrames(),
                            sizes - 1,
                            worst.anomalies()));
        }
        return new Conclusion(
                worst.policy(),
                exhaustive,
                exhaustive
                        ? "No anomaly at any size."
                        : text("No anomaly among the %,d sizes tried; another size may show one.", sizes));
    }

    private static List<Figure> figures(List<Row> rows, List<Rise> rises) {
        List<Series> curves = new ArrayList<>(Series.lines(rows, Row::policy, Row::frames, Row::faults));
        if (!rises.isEmpty()) {
            List<Row> anomalies = rises.stream().map(Rise::to).toList();
            curves.add(Series.of("anomaly", Figure.Style.POINTS, anomalies, Row::frames, Row::faults));
        }
        return List.of(new Figure(
                "Faults against frames",
                "An anomaly is a point that lies higher than the one before it.",
                Axis.linear("frames"),
                Axis.linear("faults"),
                curves));
    }
}
