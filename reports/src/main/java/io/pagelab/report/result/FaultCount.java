package io.pagelab.report.result;

import java.util.List;

/** One row of replay.json: what one policy did on one trace with one number of frames. */
public record FaultCount(
        String trace,
        long accesses,
        long distinctPages,
        String policy,
        String reclaimer,
        long frames,
        long faults,
        long writeBacks,
        long directReclaims) {
    private static final int FORMAT_VERSION = 1;

    static List<FaultCount> allIn(Field document) {
        return document.inFormat(FORMAT_VERSION).get("results").elements().stream()
                .map(FaultCount::from)
                .toList();
    }

    private static FaultCount from(Field row) {
        long accesses = row.get("accesses").count();
        long faults = row.get("faults").count();
        row.get("faults").expect(faults >= 1 && faults <= accesses, "from 1 fault to one for each access");
        return new FaultCount(
                row.get("trace").text(),
                accesses,
                row.get("distinctPages").count(),
                row.get("policy").text(),
                row.get("reclaimer").textOr("-"),
                row.get("frames").count(),
                faults,
                row.get("writeBacks").count(),
                row.get("directReclaims").count());
    }
}
