package io.pagelab.replay.study;

import io.pagelab.replay.Replay;
import io.pagelab.replay.ReplayOutcome;
import io.pagelab.replay.ReplayResult;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.util.Comparator;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** The workload that a study is about. */
final class Subject {
    private final Workload workload;
    private final WorkloadOptions options;

    record Size(long accesses, int pages) {}

    Subject(String word, WorkloadOptions options) {
        this.workload = Workload.of(word, options);
        this.options = options;
        workload.requireRepeatable();
    }

    Workload workload() {
        return workload;
    }

    /** Reads the whole workload. The caller closes it. */
    PageSequence load(ObjDoubleConsumer<String> progress) {
        return workload.load(_ -> progress.accept("reading " + workload.name(), 0));
    }

    /** Reads the whole workload. */
    Size measure(ObjDoubleConsumer<String> progress) {
        try (PageSequence sequence = load(progress)) {
            return new Size(sequence.accesses(), sequence.distinctPages());
        }
    }

    /** Replays with the {@code demand} reclaimer. The results are ordered by policy and then by size, as given. */
    List<ReplayResult> replay(List<String> policies, List<Long> frames, ObjDoubleConsumer<String> progress) {
        ReplayOutcome outcome = Replay.builder()
                .traces(List.of(workload.name()))
                .options(options)
                .policies(policies)
                .frames(frames.stream().map(String::valueOf).toList())
                .build()
                .run(progress);
        if (!outcome.failures().isEmpty()) {
            throw new StudyFailedException(outcome.failures().getFirst());
        }
        return outcome.results().stream()
                .sorted(Comparator.comparingInt(result -> policies.indexOf(result.policy())))
                .toList();
    }

    String describe(Size size) {
        return Words.text(
                "%s (%,d accesses to %s)", workload.name(), size.accesses(), Words.counted(size.pages(), "page"));
    }
}
