package io.pagelab.replay.analysis;

import io.pagelab.replay.workload.Workload;
import java.util.OptionalLong;

/** Shorthand for analyses that show no progress. */
final class Analyses {
    private Analyses() {}

    static Analysis of(String workload) {
        return Analysis.of(Workload.of(workload), OptionalLong.empty(), (doing, share) -> {});
    }

    static Analysis of(String workload, long window) {
        return Analysis.of(Workload.of(workload), OptionalLong.of(window), (doing, share) -> {});
    }
}
