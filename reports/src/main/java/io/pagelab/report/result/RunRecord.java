package io.pagelab.report.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.util.List;

/**
 * The content of run.json: what was asked, where it ran, and what became of each part.
 *
 * @param started an ISO 8601 instant
 */
@JsonPropertyOrder("formatVersion")
public record RunRecord(
        String version, String command, String started, long seconds, Machine machine, List<PartRecord> parts) {
    public static final String FILE_NAME = "run.json";
    private static final int FORMAT_VERSION = 1;

    /**
     * One part that the run was asked for.
     *
     * @param failures what went wrong; there may be results all the same
     * @param notes what was left out, and doubts about what was measured
     */
    public record PartRecord(Part part, List<String> failures, List<String> notes) {}

    @JsonProperty
    public int formatVersion() {
        return FORMAT_VERSION;
    }
}
