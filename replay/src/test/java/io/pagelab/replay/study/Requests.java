package io.pagelab.replay.study;

import io.pagelab.replay.FrameCounts;
import io.pagelab.replay.workload.WorkloadOptions;
import java.util.List;

final class Requests {
    private Requests() {}

    static StudyRequest of(String trace, LiveOptions live, String... frames) {
        WorkloadOptions options = WorkloadOptions.DEFAULT;
        FrameCounts sizes = FrameCounts.parse(List.of(frames), options.pageSize());
        return new StudyRequest(trace, List.of(), sizes, null, live, options, (doing, share) -> {});
    }

    static <R> List<R> rows(StudyResult result, Class<R> kind) {
        return result.rows().stream().map(kind::cast).toList();
    }
}
