package io.pagelab.report.result;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The result files of one run, any subset of them, each kept both as it came and as rows. For one thread. */
public final class Results {
    private final Map<String, byte[]> files = new LinkedHashMap<>();
    private List<FaultCount> faultCounts = List.of();
    private List<Score> scores = List.of();
    private List<StressVerdict> stressVerdicts = List.of();

    /**
     * Reads the result file of one part, in any of JSON's encodings.
     *
     * @throws ResultFileException if it is malformed or in a newer format; nothing is added then
     */
    public void add(Part part, byte[] content) {
        Field document = Json.parse(TextFile.of(part.fileName(), content));
        switch (part) {
            case REPLAY -> faultCounts = FaultCount.allIn(document);
            case BENCHMARKS -> scores = Score.allIn(document);
            case STRESS -> stressVerdicts = StressVerdict.allIn(document);
        }
        files.put(part.fileName(), content.clone());
    }

    /** Keeps what the forks of one part printed. */
    public void addLog(Part part, byte[] content) {
        files.put(part.logName(), content.clone());
    }

    /** The name of the sampled stacks of the row at {@code index} in jmh.json, in async-profiler's collapsed format. */
    public static String stacksFile(int index) {
        return "profile-" + (index + 1) + ".collapsed";
    }

    /** The name of that profile as a page of its own. */
    public static String flameGraphFile(int index) {
        return "profile-" + (index + 1) + ".html";
    }

    public void addProfile(int index, byte[] stacks, byte[] flameGraph) {
        files.put(stacksFile(index), stacks.clone());
        files.put(flameGraphFile(index), flameGraph.clone());
    }

    /** The content of each file, by its name. */
    public Map<String, byte[]> files() {
        return Collections.unmodifiableMap(files);
    }

    public List<FaultCount> faultCounts() {
        return faultCounts;
    }

    public List<Score> scores() {
        return scores;
    }

    public List<StressVerdict> stressVerdicts() {
        return stressVerdicts;
    }
}
