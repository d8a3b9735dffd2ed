package io.pagelab.latency;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import java.time.Instant;
import java.util.Map;

/**
 * All that one live run measured. It holds 17 bytes for each operation.
 *
 * @param watermarks in free frames, by the key that sets each
 * @param collections how many times the JVM collected garbage meanwhile
 */
public record LiveResult(
        Scenario scenario,
        Outcome outcome,
        Operations operations,
        Latencies latencies,
        Timeline timeline,
        Map<String, Integer> watermarks,
        Instant started,
        long collections) {}
