package io.pagelab.replay.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.pagelab.replay.Accesses;
import io.pagelab.replay.Replay;
import io.pagelab.replay.analysis.Distances.Bin;
import io.pagelab.replay.analysis.FaultCurve.Point;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnalysisTest {
    @Test
    void theClassicSequenceHasItsCurveDistancesAndWorkingSets(@TempDir Path folder) throws IOException {
        Path trace = Files.writeString(folder.resolve("classic"), "1 2 3 4 1 2 5 1 2 3 4 5".replace(' ', '\n'));
        Analysis analysis = Analyses.of(trace.toString(), 4);

        assertThat(analysis.curve().listing()).extracting(Point::faults).containsExactly(12L, 12L, 10L, 8L, 5L);
        assertThat(analysis.curve().faultsWith(1_000_000_000_000L)).isEqualTo(5);
        assertThat(analysis.distances())
                .isEqualTo(new Distances(
                        7,
                        22 / 7.0,
                        3,
                        4,
                        4,
                        List.of(new Bin(0, 0, 0), new Bin(1, 1, 0), new Bin(2, 3, 4), new Bin(4, 4, 3))));
        assertThat(analysis.workingSet().samples())
                .extracting(WorkingSet.Sample::pages)
                .containsExactly(1, 2, 3, 4, 4, 4, 4, 3, 3, 4, 4, 4);
    }

    @Test
    void theCurveEqualsLruReplayAtEverySize() {
        Random random = new Random(4);
        for (String generator : List.of("zipf:", "uniform:", "loop:", "scan:burst=7,", "lognormal:mu=2,")) {
            for (int round = 0; round < 4; round++) {
                String word = generator + "pages=" + random.nextInt(1, 80) + ",accesses=" + random.nextInt(1, 3000)
                        + ",seed=" + random.nextLong();
                FaultCurve curve = Analyses.of(word).curve();
                List<String> sizes = IntStream.rangeClosed(1, curve.distinctPages())
                        .mapToObj(String::valueOf)
                        .toList();
                Replay lru = Replay.builder()
                        .traces(List.of(word))
                        .policies(List.of("lru"))
                        .frames(sizes)
                        .build();

                assertThat(lru.run((doing, share) -> {}).results())
                        .as(word)
                        .map(result -> new Point(result.frames(), result.faults()))
                        .isEqualTo(curve.listing());
            }
        }
    }

    @Test
    void theCurveHasTheLruCountsOfRealTraces() throws IOException {
        String corpus = System.getProperty("pagelab.corpus", "");
        assumeFalse(corpus.isEmpty(), "-Dpagelab.corpus names no folder of real traces");
        Path folder = Path.of(corpus, "traces");
        List<List<String>> rows = Files.readAllLines(folder.resolve("expected.tsv")).stream()
                .map(line -> List.of(line.split("\t")))
                .toList();
        List<String> header = rows.getFirst();
        Map<String, FaultCurve> curves = new HashMap<>();
        for (List<String> row : rows.subList(1, rows.size())) {
            WorkloadOptions options = WorkloadOptions.DEFAULT.withFormat(row.get(header.indexOf("format")));
            FaultCurve curve = curves.computeIfAbsent(
                    row.getFirst(),
                    name -> Analysis.of(
                                    Workload.of(folder.resolve(name).toString(), options),
                                    OptionalLong.empty(),
                                    (doing, share) -> {})
                            .curve());

            assertThat(curve.faultsWith(Long.parseLong(row.get(header.indexOf("frames")))))
                    .as("%s", row)
                    .hasToString(row.get(header.indexOf("lru")));
        }
        assertThat(curves).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # Reuses at each distance | knee
            0 0 90 1 1 1 1 1          | 3
            9 40 30 12 8 5 3 2        | 3
            5 4 4 2 2 0 0             | 3
            # Nothing lies below the chord.
            0 0 0 0 9                 | 5
            1 1 1 1                   | 4
            7 0 0                     | 1
            0                         | 1
            """)
    void theKneeIsFarthestBelowTheChord(String reuses, int knee) {
        long[] byDistance =
                Arrays.stream(reuses.split(" ")).mapToLong(Long::parseLong).toArray();

        assertThat(new FaultCurve(byDistance).knee()).isEqualTo(knee);
    }

    @Test
    void millionsOfPagesAreListedInStepsThatKeepTheEndsAndTheKnee() {
        long[] byDistance = new long[2_000_003];
        byDistance[1000] = 5;
        FaultCurve curve = new FaultCurve(byDistance);
        List<Point> listing = curve.listing();

        assertThat(listing.size()).isEqualTo(2_000_003 / 3 + 3);
        assertThat(listing.subList(333, 336))
                .containsExactly(new Point(999, 2_000_008), new Point(1001, 2_000_003), new Point(1002, 2_000_003));
        assertThat(listing.getFirst().frames()).isOne();
        assertThat(listing.getLast().frames()).isEqualTo(2_000_003);
        assertThat(curve.outline()).hasSizeLessThan(1000).contains(new Point(1000, 2_000_008));
    }

    @ParameterizedTest
    @CsvSource({"2501, 1", "2501, 64", "2501, 4096", "140000, 65536"})
    void theWorkingSetIsTheDistinctPagesOfTheWindow(int accesses, int window) {
        String word = "scan:pages=300,burst=40,accesses=" + accesses;
        List<Accesses.Access> trace = Accesses.of(Workload.of(word));
        Map<Long, Integer> usesInWindow = new HashMap<>();
        int[] sizes = new int[accesses];
        long faults = 0;
        for (int now = 0; now < accesses; now++) {
            faults += usesInWindow.merge(trace.get(now).page(), 1, Integer::sum) == 1 ? 1 : 0;
            if (now >= window) {
                usesInWindow.computeIfPresent(trace.get(now - window).page(), (_, uses) -> uses == 1 ? null : uses - 1);
            }
            sizes[now] = usesInWindow.size();
        }
        IntSummaryStatistics expected = Arrays.stream(sizes).summaryStatistics();

        WorkingSet set = Analyses.of(word, window).workingSet();

        assertThat(set.samples()).hasSizeBetween(500, 1000).allMatch(at -> at.pages() == sizes[(int) at.access() - 1]);
        assertThat(set.samples().getLast().access()).isEqualTo(accesses);
        assertThat(set.peak()).isEqualTo(expected.getMax());
        assertThat(set.mean()).isCloseTo(expected.getAverage(), within(1e-9));
        assertThat(set.byWindow()).contains(new WorkingSet.Window(window, set.mean(), faults));
    }
}
