package io.pagelab.gate;

import io.pagelab.bench.profile.AsyncProfiler;
import io.pagelab.gate.fork.Deadline;
import io.pagelab.gate.fork.ForkFailure;
import io.pagelab.gate.fork.Role;
import io.pagelab.report.sequential.Evidence;
import io.pagelab.report.sequential.Looks;
import io.pagelab.report.sequential.Rota;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Verdict;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** Adds fork pairs to the rows of a suite until each is settled or the time is spent. For one thread. */
public final class Gate implements Closeable {
    private static final int LOG_BYTES_KEPT = 1 << 20;

    private final GateRequest request;
    private final Path scratch;
    private final Stage stage;
    private final Suite suite;
    private final @Nullable AsyncProfiler profiler;
    private final List<RowRun> rows;
    private final Profiles profiles = new Profiles();
    private final Map<String, byte[]> logs = new LinkedHashMap<>();
    private boolean ranToEnd;

    private Gate(GateRequest request, Path scratch, Stage stage, Suite suite, @Nullable AsyncProfiler profiler) {
        this.request = request;
        this.scratch = scratch;
        this.stage = stage;
        this.suite = suite;
        this.profiler = profiler;
        Looks looks = new Looks(suite.sharedRows());
        this.rows = suite.keysOf(request.selection().shard()).stream()
                .filter(suite::isShared)
                .map(key -> new RowRun(
                        key,
                        suite,
                        new Evidence(looks, request.thresholds().time(key)),
                        request.forking().pace()))
                .toList();
    }

    /** Builds both sides and lists their rows. */
    public static Gate open(GateRequest request, Consumer<String> progress) throws IOException, InterruptedException {
        Path scratch = Files.createTempDirectory("pagelab-gate-").toAbsolutePath();
        Stage stage = null;
        try {
            String event = request.profileEvent();
            AsyncProfiler profiler = event == null ? null : AsyncProfiler.prepare(scratch, event);
            stage = Stage.set(request, scratch, progress);
            Suite suite =
                    Suite.of(stage.duet().side(Role.BASELINE), stage.duet().side(Role.CANDIDATE), request.selection());
            return new Gate(request, scratch, stage, suite, profiler);
        } catch (IOException | InterruptedException | RuntimeException e) {
            if (stage != null) {
                stage.duet().close();
            }
            FileUtils.deleteQuietly(scratch.toFile());
            throw e;
        }
    }

    public Duration budget() {
        return Objects.requireNonNullElse(request.budget(), Rota.defaultBudget(rows.size()));
    }

    /**
     * Measures, and then profiles. However this ends, {@link #result} holds the finished pairs.
     *
     * @param checkpoint takes the file of pairs after each pair, so that not even a kill loses one
     */
    public void run(ObjDoubleConsumer<String> progress, IOConsumer<Map<String, byte[]>> checkpoint)
            throws IOException, InterruptedException {
        Deadline deadline = Deadline.after(budget());
        for (Optional<RowRun> next = next(deadline); next.isPresent(); next = next(deadline)) {
            RowRun row = next.get();
            progress.accept(
                    "pair " + (row.pairs().size() + 1) + " of " + row.key().shortLabel(),
                    (double) deadline.spent().toMillis() / budget().toMillis());
            runPair(row, deadline);
            checkpoint.accept(pairsFile());
        }
        ranToEnd = true;
        if (profiler != null) {
            profileRegressions(profiler, progress);
        }
    }

    public GateResult result() {
        Map<String, byte[]> files = new LinkedHashMap<>(pairsFile());
        files.putAll(logs);
        files.putAll(profiles.files());
        Findings findings = new Findings(request, stage, suite, rows, ranToEnd);
        return new GateResult(
                findings.comparison(profiles), request.calibrates() ? findings.calibration() : null, files);
    }

    private Optional<RowRun> next(Deadline deadline) {
        Duration left = deadline.left();
        List<RowRun> open = rows.stream()
                .filter(row -> row.failure().isEmpty() && row.pairTime().compareTo(left) < 0)
                .filter(row -> request.calibrates()
                        ? !row.evidence().isFull()
                        : !row.evidence().isSettled())
                .toList();
        return Rota.next(open, RowRun::evidence);
    }

    private void runPair(RowRun row, Deadline deadline) throws IOException, InterruptedException {
        Duration start = deadline.spent();
        try {
            row.add(stage.duet().run(role -> row.order(role, row.pace(), stage.flagsOf(role), List.of()), deadline));
        } catch (TimeoutException _) {
            row.abandon(deadline.spent().minus(start));
        } catch (ForkFailure failure) {
            row.fail(failure);
            Path log = stage.duet().side(failure.role()).log();
            try (InputStream in = Files.newInputStream(log)) {
                in.skipNBytes(Math.max(0, Files.size(log) - LOG_BYTES_KEPT));
                logs.put("failure-" + placeOf(row.key()) + ".log", in.readAllBytes());
            }
        }
    }

    private void profileRegressions(AsyncProfiler sampler, ObjDoubleConsumer<String> progress)
            throws InterruptedException {
        Judge judge = new Judge(request.thresholds());
        for (RowRun row : rows) {
            if (judge.judge(row).verdict() == Verdict.REGRESSED) {
                progress.accept("profiling " + row.key().shortLabel(), 1);
                profiles.take(row, placeOf(row.key()), sampler, stage, scratch);
            }
        }
    }

    /** In the whole suite, so that the files of two shards never share a name. */
    private int placeOf(RowKey key) {
        return suite.keys().indexOf(key) + 1;
    }

    private Map<String, byte[]> pairsFile() {
        return PairsFile.of(stage.baseline().name(), stage.candidate().name(), request.forking(), rows);
    }

    /** Ends every process of the gate, and removes the builds. */
    @Override
    public void close() {
        stage.duet().close();
        FileUtils.deleteQuietly(scratch.toFile());
    }
}
