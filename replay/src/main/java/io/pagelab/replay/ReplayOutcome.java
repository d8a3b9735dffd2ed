package io.pagelab.replay;

import java.util.List;

/** Both lists are ordered by trace, then size, then policy, each as the user gave them. */
public record ReplayOutcome(List<ReplayResult> results, List<ReplayFailure> failures) {
    public ReplayOutcome {
        results = List.copyOf(results);
        failures = List.copyOf(failures);
    }

    /** What a reader of the results should know besides, each fit to show as it is. */
    public List<String> notes() {
        return Notes.on(results);
    }
}
