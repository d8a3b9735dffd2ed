package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.counted;
import static io.pagelab.replay.study.Words.text;

import io.pagelab.replay.Replay;
import io.pagelab.replay.ReplayFailure;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.StudyResult.Conclusion;
import io.pagelab.replay.trace.AccessCursor;
import io.pagelab.replay.workload.PageSequence;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Gatherers;
import org.jspecify.annotations.Nullable;

/**
 * Checks that n + 1 frames hold every page that n frames hold. An access that hits in the smaller memory and faults in
 * the larger proves that they do not.
 */
final class StackPropertyStudy implements Study {
    private static final String WORKLOAD = "zipf:pages=32,skew=0.8,accesses=3000,writes=0.3";
    private static final int MILLIONS = 2;
    private static final int FEWEST_SIZES = 16;
    private static final int MOST_SIZES = 1000;

    /**
     * One policy. The last three are of its earliest violation.
     *
     * @param firstAccess counted from 1
     * @param page as the trace numbers it
     * @param frames the size that hit
     */
    record Row(
            String policy,
            boolean holds,
            long violations,
            @Nullable Long firstAccess,
            @Nullable String page,
            @Nullable Long frames) {}

    /** One policy with {@code frames} against one more. {@code firstIndex} is -1 without a violation. */
    private record Pair(String policy, long frames, int violations, int firstIndex) {}

    @Override
    public String name() {
        return "stack-property";
    }

    @Override
    public String question() {
        return "Does a memory with one more frame hold every page that the smaller one holds?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of(Setting.TRACE, Setting.POLICY, Setting.FRAMES, Setting.EFFORT);
    }

    @Override
    public StudyResult run(StudyRequest request) {
        Subject subject = request.subjectOr(WORKLOAD);
        List<String> policies = request.policiesOr(Replay.policies());
        try (PageSequence sequence = subject.load(request.progress())) {
            long effort = request.effortOr(MILLIONS);
            int length = Math.clamp(effort / FEWEST_SIZES, 1, (int) Math.min(Integer.MAX_VALUE, sequence.accesses()));
            FaultProbe probe = new FaultProbe(sequence, length);
            int pages = probe.distinctPages();
            List<Long> sizes = request.frames().isEmpty()
                    ? Neighbours.spread(pages, Math.min(MOST_SIZES, effort / length))
                    : Neighbours.of(request.frames().of(sequence.distinctPages()));

            List<Pair> pairs = new ArrayList<>();
            List<Row> rows = new ArrayList<>();
            for (String policy : policies) {
                request.progress().accept("checking " + policy, (double) rows.size() / policies.size());
                List<Pair> own = compare(subject, probe, policy, sizes);
                pairs.addAll(own);
                rows.add(rowOf(policy, own, subject));
            }
            boolean whole = length == sequence.accesses();
            boolean everySize = Neighbours.areAll(sizes, pages);
            String method = text(
                    "Compared n frames with n + 1 at %s of %s, for %s.",
                    whole ? "each access" : text("each of the first %,d accesses", length),
                    subject.describe(new Subject.Size(sequence.accesses(), sequence.distinctPages())),
                    everySize ? "every n" : counted(pairs.size() / policies.size(), "value") + " of n");
            List<Conclusion> findings =
                    rows.stream().map(row -> conclude(row, whole && everySize)).toList();
            return new StudyResult(method, rows, rows, List.of(figure(pairs)), findings);
        }
    }

    private static List<Pair> compare(Subject subject, FaultProbe probe, String policy, List<Long> sizes) {
        // Unlike the threads of a parallel stream, these inherit the class loader that finds a plugin's policy.
        int threads = Runtime.getRuntime().availableProcessors();
        List<BitSet> faults = sizes.stream()
                .gather(Gatherers.mapConcurrent(threads, frames -> faults(subject, probe, policy, frames)))
                .toList();
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i + 1 < sizes.size(); i++) {
            if (sizes.get(i) + 1 == sizes.get(i + 1)) {
                BitSet onlyInLarger = (BitSet) faults.get(i + 1).clone();
                onlyInLarger.andNot(faults.get(i));
                pairs.add(new Pair(policy, sizes.get(i), onlyInLarger.cardinality(), onlyInLarger.nextSetBit(0)));
            }
        }
        return pairs;
    }

    private static BitSet faults(Subject subject, FaultProbe probe, String policy, long frames) {
        try {
            return probe.faults(policy, frames);
        } catch (RuntimeException | Error e) {
            throw new StudyFailedException(ReplayFailure.of(subject.workload().name(), policy, frames, e));
        }
    }

    private static Row rowOf(String policy, List<Pair> pairs, Subject subject) {
        long violations = pairs.stream().mapToLong(Pair::violations).sum();
        return pairs.stream()
                .filter(pair -> pair.violations() > 0)
                .min(Comparator.comparingInt(Pair::firstIndex))
                .map(first -> new Row(
                        policy,
                        false,
                        violations,
                        first.firstIndex() + 1L,
                        pageAt(subject, first.firstIndex()),
                        first.frames()))
                .orElse(new Row(policy, true, 0, null, null, null));
    }

    /** The sequence has renumbered the pages, so this asks the trace itself. */
    private static String pageAt(Subject subject, int index) {
        try (AccessCursor cursor = subject.workload().open()) {
            for (int read = 0; read <= index; read++) {
                cursor.next();
            }
            return Long.toUnsignedString(cursor.page());
        }
    }

    private static Conclusion conclude(Row row, boolean exhaustive) {
        Long frames = row.frames();
        if (frames == null) {
            String text = exhaustive
                    ? "No violation on this trace: whatever hits with n frames hits with n + 1."
                    : "No violation in the accesses and sizes tried.";
            return new Conclusion(row.policy(), exhaustive, text);
        }
        return new Conclusion(
                row.policy(),
                true,
                text(
                        "Not a stack algorithm: access %,d, to page %s, hits with %s but faults with %,d.",
                        row.firstAccess(), row.page(), counted(frames, "frame"), frames + 1));
    }

    private static Figure figure(List<Pair> pairs) {
        return new Figure(
                "Violations by size",
                "Accesses that hit with n frames and fault with n + 1. A stack algorithm stays at zero.",
                Axis.linear("frames, n"),
                Axis.linear("violations"),
                Series.lines(pairs, Pair::policy, Pair::frames, Pair::violations));
    }
}
