package io.pagelab.report.compare;

import io.pagelab.report.jmh.JmhFile;
import io.pagelab.report.result.FaultCount;
import io.pagelab.report.result.Json;
import io.pagelab.report.result.Part;
import io.pagelab.report.result.ReplayFile;
import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.result.TextFile;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Thresholds;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A baseline and a candidate on disk: both JMH results, or both replays. */
public final class ResultPair {
    private final Side baseline;
    private final Side candidate;

    private record Side(Path path, TextFile content) {
        static Side read(Path given) {
            Path inFolder = given.resolve(Part.BENCHMARKS.fileName());
            Path path = Files.isRegularFile(inFolder) ? inFolder : given;
            return new Side(path, TextFile.read(path));
        }

        boolean isReplay() {
            return content.text().stripLeading().startsWith("{")
                    && Json.parse(content).get("formatVersion").isPresent();
        }

        Run<FaultCount> faultCounts() {
            if (!isReplay()) {
                throw new ResultFileException(content.name(), "", "not a replay.json, which the other file is");
            }
            List<FaultCount> counts = ReplayFile.read(content);
            if (counts.isEmpty()) {
                throw new ResultFileException(content.name(), "", "holds no fault counts");
            }
            return new Run<>(path, counts);
        }
    }

    private ResultPair(Side baseline, Side candidate) {
        this.baseline = baseline;
        this.candidate = candidate;
    }

    /**
     * Reads two files. A folder stands for the jmh.json in it.
     *
     * @throws ResultFileException if one cannot be read
     */
    public static ResultPair read(Path baseline, Path candidate) {
        return new ResultPair(Side.read(baseline), Side.read(candidate));
    }

    public boolean isReplay() {
        return baseline.isReplay() || candidate.isReplay();
    }

    /**
     * Judges every row.
     *
     * @param forkNoise the standard deviation between forks, as a share, for rows that do not show theirs
     * @throws ResultFileException if a file is unusable, or the two have no row in common
     */
    public Comparison judge(Thresholds thresholds, double forkNoise) {
        if (isReplay()) {
            return new ReplayComparison(thresholds).judge(baseline.faultCounts(), candidate.faultCounts());
        }
        return new JmhComparison(thresholds, forkNoise)
                .judge(
                        new Run<>(baseline.path(), JmhFile.read(baseline.content())),
                        new Run<>(candidate.path(), JmhFile.read(candidate.content())));
    }
}
