package io.pagelab.report.result;

/** A part of a run, with one result file. */
public enum Part {
    REPLAY("replay.json", "Replay"),
    BENCHMARKS("jmh.json", "Benchmarks"),
    STRESS("stress.json", "Stress tests");

    private final String fileName;
    private final String title;

    Part(String fileName, String title) {
        this.fileName = fileName;
        this.title = title;
    }

    public String fileName() {
        return fileName;
    }

    public String title() {
        return title;
    }
}
