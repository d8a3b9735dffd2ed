package io.pagelab.hunt.torture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Samples {@link Resource}s over a run. One has grown if its last few samples all exceed the first few by more than
 * its slack, so that neither a spike nor the warm-up counts. For one thread.
 */
final class Growth {
    static final int WINDOW = 3;

    private final Path scratch;
    private final Map<Resource, List<Long>> samples = new EnumMap<>(Resource.class);
    private long largestHeap;

    Growth(Path scratch, Set<Resource> watched) {
        this.scratch = scratch;
        watched.forEach(resource -> samples.put(resource, new ArrayList<>()));
    }

    /** Throws a {@link Violation} if something has grown. */
    void sample() throws IOException {
        largestHeap = Math.max(largestHeap, Runtime.getRuntime().totalMemory());
        for (Map.Entry<Resource, List<Long>> series : samples.entrySet()) {
            series.getKey().measure(scratch).ifPresent(series.getValue()::add);
        }
        samples.forEach(this::judge);
    }

    Map<String, String> figures() {
        Map<String, String> figures = new LinkedHashMap<>();
        samples.forEach((resource, amounts) -> figures.put(resource.label(), summary(resource, amounts)));
        return figures;
    }

    private void judge(Resource resource, List<Long> amounts) {
        if (amounts.size() >= 2 * WINDOW && late(amounts) > early(amounts) + resource.slack(largestHeap)) {
            throw new Violation(Invariant.GROWTH, resource.label() + " grew: " + summary(resource, amounts));
        }
    }

    private static String summary(Resource resource, List<Long> amounts) {
        if (amounts.isEmpty()) {
            return "not measured";
        }
        return amounts.size() < 2 * WINDOW
                ? resource.format(amounts.getLast()) + "; the run was too short to judge growth"
                : resource.format(early(amounts)) + " at first, " + resource.format(late(amounts)) + " at last";
    }

    private static long early(List<Long> amounts) {
        return Collections.max(amounts.subList(0, WINDOW));
    }

    private static long late(List<Long> amounts) {
        return Collections.min(amounts.subList(amounts.size() - WINDOW, amounts.size()));
    }
}
