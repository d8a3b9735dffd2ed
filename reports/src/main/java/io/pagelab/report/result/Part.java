package io.pagelab.report.result;

/** A part of a run, with one result file and perhaps a log. */
public enum Part {
    REPLAY("replay", "Replay"),
    BENCHMARKS("jmh", "Benchmarks"),
    STRESS("stress", "Stress tests");

    private final String stem;
    private final String title;

    Part(String stem, String title) {
        this.stem = stem;
        this.title = title;
    }

    public String fileName() {
        return stem + ".json";
    }

    public String logName() {
        return stem + ".log";
    }

    public String title() {
        return title;
    }
}
