package io.pagelab.hunt.step.search;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * All that decides a run of a script.
 *
 * @param first the thread that starts; empty for the script's first
 * @param stops the numbers of the steps before which a thread is stopped, in rising order
 */
record Schedule(Map<String, String> variant, String first, List<Long> stops) {
    Schedule startedBy(String thread) {
        return new Schedule(variant, thread, stops);
    }

    Schedule andStopAt(long step) {
        return new Schedule(
                variant, first, Stream.concat(stops.stream(), Stream.of(step)).toList());
    }
}
