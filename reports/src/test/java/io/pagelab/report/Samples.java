package io.pagelab.report;

import io.pagelab.report.result.Json;
import io.pagelab.report.result.Machine;
import io.pagelab.report.result.Part;
import io.pagelab.report.result.Results;
import io.pagelab.report.result.RunRecord;
import io.pagelab.report.result.RunRecord.PartRecord;
import io.pagelab.report.view.Report;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** Small result files with made-up figures. */
final class Samples {
    private Samples() {}

    static String faults(String trace, String policy, int frames, int faults) {
        return """
                {"trace": %s, "accesses": 1000, "distinctPages": 100, "policy": %s, "reclaimer": "demand",
                 "frames": %s, "faults": %s, "writeBacks": 0, "directReclaims": 7}""".formatted(Json.write(trace), Json.write(policy), frames, faults);
    }

    static String replay(String... rows) {
        return "{\"formatVersion\": 1, \"results\": [" + String.join(",", rows) + "]}";
    }

    /** A read score whose iterations lie 5 % either side of it. */
    static String score(String impl, int threads, int resident, double perMicrosecond) {
        return """
                {"benchmark": "io.pagelab.jmh.Pages.read", "mode": "thrpt", "threads": %s,
                 "params": {"impl": %s, "resident": "%s", "policy": "%s", "workload": "zipf"},
                 "primaryMetric": {"score": %s, "scoreError": "NaN", "scoreUnit": "ops/us", "rawData": [[%s, %s]]},
                 "secondaryMetrics": {"missRatio": {"score": %s}, "gc.alloc.rate.norm": {"score": "+INF"}}}""".formatted(
                        threads,
                        Json.write(impl),
                        resident,
                        impl.equals("pagelab") ? "clock" : "-",
                        perMicrosecond,
                        perMicrosecond * 0.95,
                        perMicrosecond * 1.05,
                        (100 - resident) / 400.0);
    }

    static String jmh(String... rows) {
        return "[" + String.join(",", rows) + "]";
    }

    static String stressTest(String name, String status, int forbiddenCount) {
        return """
                {"name": %1$s, "description": %1$s, "status": "%2$s", "reason": %3$s, "samples": 1500, "outcomes": [
                  {"id": "true, false", "expect": "acceptable", "count": 1500, "description": "The pin wins."},
                  {"id": "true, true", "expect": "forbidden", "count": %4$s, "description": "A pin is lost."}]}""".formatted(
                Json.write(name), status, status.equals("skipped") ? "\"Too few cores.\"" : null, forbiddenCount);
    }

    static String stress(String... tests) {
        return "{\"formatVersion\": 1, \"mode\": \"quick\", \"tests\": [" + String.join(",", tests) + "]}";
    }

    static Report report(Map<Part, String> files, PartRecord... parts) {
        Results results = new Results();
        files.forEach((part, content) -> results.add(part, content.getBytes(StandardCharsets.UTF_8)));
        return new Report(
                new RunRecord("1.0", "pagelab run", "2026-01-02T03:04:05Z", 75, Machine.current(), List.of(parts)),
                results);
    }

    /** A whole run in which everything that a user can name has the given name. */
    static Report naming(String name) {
        return report(
                Map.of(
                        Part.REPLAY,
                        replay(
                                faults(name, name, 10, 600),
                                faults(name, name, 50, 300),
                                faults(name, "opt", 10, 400),
                                faults(name, "opt", 50, 100)),
                        Part.BENCHMARKS,
                        jmh(
                                score("pagelab", 1, 100, 60),
                                score("pagelab", 2, 100, 110),
                                score("pagelab", 1, 10, 1.2),
                                score(name, 1, 100, 30),
                                score(name, 2, 100, 55),
                                score(name, 1, 10, 1)),
                        Part.STRESS,
                        stress(stressTest(name, "failed", 3), stressTest("Calm", "passed", 0))),
                new PartRecord(Part.BENCHMARKS, List.of(name), List.of(name)));
    }
}
