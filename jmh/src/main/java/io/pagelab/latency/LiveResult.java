package io.pagelab.latency;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import java.time.Instant;
import java.util.Map;

/**
 * All that one live run measured. It holds 17 bytes for each operation.
 *
 * @param watermarks in free frames, by the key that sets each
 * @param seatedApart whether each driver thread had a processor that the daemons kept off
 * @param jvm what it did meanwhile
 */
public record LiveResult(
        Scenario scenario,
        Outcome outcome,
        Operations operations,
        Latencies latencies,
        Timeline timeline,
        Map<String, Integer> watermarks,
        Instant started,
        boolean seatedApart,
        JvmWork jvm) {}
