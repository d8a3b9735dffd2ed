package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.compared;
import static io.pagelab.replay.study.Words.counted;
import static io.pagelab.replay.study.Words.text;

import io.pagelab.replay.ReplayResult;
import io.pagelab.replay.analysis.Analysis;
import io.pagelab.replay.analysis.FaultCurve;
import io.pagelab.replay.analysis.WorkingSet.Window;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Mark;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Finds the knee of the LRU curve, and measures the real pool on both sides of it. */
final class WorkingSetStudy implements Study {
    /** A hot set of 2,000 pages, among five times as many that are used once. */
    private static final String WORKLOAD = "scan:pages=2000,skew=0,share=0.05,burst=100,accesses=200000";

    private static final List<String> POLICIES = List.of("clock", "adaptive", "lru");
    private static final double[] TIMES_THE_KNEE = {0.25, 0.5, 0.75, 1, 1.25, 1.5, 2};

    /** Refaults are the faults that are not first touches: those that more memory can prevent. */
    record Row(String policy, long frames, double timesKnee, long faults, long refaults) {}

    @Override
    public String name() {
        return "working-set";
    }

    @Override
    public String question() {
        return "How much memory does a workload need, and what does less cost?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of(Setting.TRACE, Setting.POLICY);
    }

    @Override
    public StudyResult run(StudyRequest request) {
        Subject subject = request.subjectOr(WORKLOAD);
        Analysis analysis = Analysis.of(
                subject.workload(),
                OptionalLong.empty(),
                (doing, _) -> request.progress().accept(doing, 0));
        FaultCurve curve = analysis.curve();
        int knee = curve.knee();
        List<String> policies = request.policiesOr(POLICIES);
        List<Long> sizes = DoubleStream.of(TIMES_THE_KNEE)
                .mapToObj(times -> scaled(knee, times))
                .distinct()
                .toList();
        List<Row> rows = subject.replay(policies, sizes, request.progress()).stream()
                .map(result -> rowOf(result, knee))
                .toList();

        List<Window> windows = analysis.workingSet().byWindow();
        List<Conclusion> findings = new ArrayList<>(List.of(aboutTheKnee(curve, knee, windows)));
        policies.forEach(policy -> findings.add(aboutPolicy(policy, rows, knee)));
        String method = text(
                "Found the knee of LRU's curve for %s, and replayed from a quarter of it to twice as much.",
                subject.describe(new Subject.Size(curve.accesses(), curve.distinctPages())));
        return new StudyResult(method, rows, rows, List.of(faults(rows, knee), growth(windows, knee)), findings);
    }

    private static long scaled(int knee, double times) {
        return Math.max(1, Math.round(knee * times));
    }

    private static Row rowOf(ReplayResult result, int knee) {
        return new Row(
                result.policy(),
                result.frames(),
                (double) result.frames() / knee,
                result.faults(),
                result.faults() - result.distinctPages());
    }

    private static Conclusion aboutTheKnee(FaultCurve curve, int knee, List<Window> windows) {
        if (curve.faultsWith(1) == curve.distinctPages()) {
            return new Conclusion(
                    "knee", false, "There is none: with one frame, every fault is already a first touch.");
        }
        String window = windows.stream()
                .filter(one -> one.mean() >= knee)
                .findFirst()
                .map(one -> text(
                        "The mean working set passes that size between windows of %,d and %,d accesses.",
                        one.window() / 2, one.window()))
                .orElse("The mean working set stays smaller under any window.");
        return new Conclusion(
                "knee",
                true,
                text(
                        "%s, %.1f%% of the distinct pages. %s",
                        counted(knee, "frame"), 100.0 * knee / curve.distinctPages(), window));
    }

    private static Conclusion aboutPolicy(String policy, List<Row> rows, int knee) {
        long atKnee = faultsAt(rows, policy, knee);
        return new Conclusion(
                policy,
                true,
                text(
                        "%s at the knee; %s with half the frames, and %s with twice the frames.",
                        counted(atKnee, "fault"),
                        compared(faultsAt(rows, policy, scaled(knee, 0.5)), atKnee),
                        compared(faultsAt(rows, policy, scaled(knee, 2)), atKnee)));
    }

    private static long faultsAt(List<Row> rows, String policy, long frames) {
        return rows.stream()
                .filter(row -> row.policy().equals(policy) && row.frames() == frames)
                .findFirst()
                .orElseThrow()
                .faults();
    }

    private static Figure faults(List<Row> rows, int knee) {
        return new Figure(
                "Faults around the knee",
                "Left of the knee the working set does not fit.",
                Axis.linear("frames"),
                Axis.linear("faults"),
                Series.lines(rows, Row::policy, Row::frames, Row::faults),
                List.of(new Mark(knee, "knee")));
    }

    private static Figure growth(List<Window> windows, int knee) {
        return new Figure(
                "Working set against window",
                "The distinct pages in a window of accesses, averaged over the trace.",
                Axis.log("window, in accesses"),
                Axis.linear("pages"),
                List.of(
                        Series.of("mean working set", Figure.Style.LINE, windows, Window::window, Window::mean),
                        Series.of("knee", Figure.Style.DASHED, windows, Window::window, _ -> knee)));
    }
}
