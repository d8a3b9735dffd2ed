package io.pagelab.cli.job;

import java.util.List;
import java.util.Map;

/**
 * How a job ended.
 *
 * @param fields what {@code --json} prints of it
 * @param hasFinding whether it found a fault in the pool
 * @param failures where the job itself went wrong
 * @param notes what was left out, and doubts about what was measured
 * @param refusals why it left inputs out; each is among the failures too
 */
public record Outcome(
        Map<String, Object> fields,
        boolean hasFinding,
        List<String> failures,
        List<String> notes,
        List<RuntimeException> refusals) {
    public Outcome(Map<String, Object> fields, boolean hasFinding, List<String> failures, List<String> notes) {
        this(fields, hasFinding, failures, notes, List.of());
    }

    public static Outcome failed(String cause) {
        return new Outcome(Map.of(), false, List.of(cause), List.of());
    }
}
