package io.pagelab.replay.study;

import io.pagelab.replay.FrameCounts;
import io.pagelab.replay.Replay;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.workload.WorkloadOptions;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks of a study. Whatever is null or empty is the study's choice.
 *
 * @param effort how many million accesses a search may replay for each policy
 * @param progress is told what is running and the share done
 */
public record StudyRequest(
        @Nullable String trace,
        List<String> policies,
        FrameCounts frames,
        @Nullable Integer effort,
        LiveOptions live,
        WorkloadOptions options,
        ObjDoubleConsumer<String> progress) {
    private static final long MILLION = 1_000_000;

    public StudyRequest {
        policies = policies.stream().map(String::strip).distinct().toList();
        for (String policy : policies) {
            if (!Replay.policies().contains(policy)) {
                throw BadInputException.unknown("policy", policy, Replay.policies());
            }
        }
        if (effort != null && effort < 1) {
            throw new BadInputException("the effort must be at least 1 (million accesses), not " + effort);
        }
    }

    Subject subjectOr(String workload) {
        return new Subject(Objects.requireNonNullElse(trace, workload), options);
    }

    List<String> policiesOr(List<String> standard) {
        return policies.isEmpty() ? standard : policies;
    }

    FrameCounts framesOr(String... standard) {
        return frames.isEmpty() ? FrameCounts.parse(List.of(standard), options.pageSize()) : frames;
    }

    /** In accesses. */
    long effortOr(int millions) {
        return MILLION * Objects.requireNonNullElse(effort, millions);
    }
}
