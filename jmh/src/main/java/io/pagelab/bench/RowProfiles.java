package io.pagelab.bench;

import io.pagelab.bench.fork.ForkJob;
import io.pagelab.bench.profile.AsyncProfiler;
import io.pagelab.bench.profile.FlamePage;
import io.pagelab.bench.profile.Stacks;
import io.pagelab.report.result.Results;
import io.pagelab.report.view.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Has each row's measured iterations sampled, and sums them over its forks. For one thread. */
final class RowProfiles {
    /** The profiler samples about every half MiB, so it may well see nothing of less than this. */
    private static final double UNSEEN_BYTES = 4 << 20;

    private final Path scratch;
    private final AsyncProfiler profiler;
    private final List<String> notes = new ArrayList<>();

    RowProfiles(Path scratch, String event) throws IOException, InterruptedException {
        this.scratch = scratch;
        this.profiler = AsyncProfiler.prepare(scratch, event);
        notes.add("The scores were taken while async-profiler sampled " + profiler.event() + ", which may lower them.");
        profiler.note().ifPresent(notes::add);
    }

    /** @param place of the job in its round */
    ForkJob sampling(ForkJob job, int place, int forkNumber) {
        Map<Integer, String> options = new HashMap<>();
        for (int threads : job.threads()) {
            options.put(
                    threads, profiler.jmhProfilerOption(folderOf(place, threads).resolve("fork" + forkNumber)));
        }
        return new ForkJob(job.benchmark(), job.variant(), job.threads(), job.timing(), job.rates(), options);
    }

    /** An empty profile is a failure of its row, unless JMH's own count of allocation says that it is right. */
    void write(Scoreboard scores, List<ForkJob> round, @Nullable OutputFolder output) throws IOException {
        List<Scoreboard.Row> rows = scores.measuredRows();
        for (int index = 0; index < rows.size(); index++) {
            Scoreboard.Row row = rows.get(index);
            String title = row.job().description() + ", " + Numbers.counted(row.threads(), "thread");
            Path folder = folderOf(round.indexOf(row.job()), row.threads());
            Stacks stacks;
            try {
                boolean mayBeEmpty = profiler.event().equals("alloc") && scores.bytesAllocated(row) < UNSEEN_BYTES;
                stacks = mayBeEmpty ? profiler.readAny(folder) : profiler.read(folder);
            } catch (IOException e) {
                scores.addFailure(row, String.valueOf(e.getMessage()));
                continue;
            }
            if (stacks.samples() == 0) {
                notes.add("There is no flame graph of " + title
                        + ": it allocates nothing to sample, and JMH's own count" + " agrees.");
            } else if (output != null) {
                output.add(Results.stacksFile(index), stacks.collapsed());
                output.add(Results.flameGraphFile(index), FlamePage.render(title + ", " + profiler.event(), stacks));
            }
        }
    }

    List<String> notes() {
        return notes;
    }

    private Path folderOf(int place, int threads) {
        return scratch.resolve("row-" + place + "-" + threads);
    }
}
