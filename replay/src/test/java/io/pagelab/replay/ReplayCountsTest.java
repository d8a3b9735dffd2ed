package io.pagelab.replay;

import static io.pagelab.replay.Replays.results;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.config.WatermarkFormula;
import io.pagelab.spi.Watermarks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayCountsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"fifo, 9, 10", "lru, 10, 8", "opt, 7, 6", "clock, 9, 10", "clock-cold, 10, 8"})
    void beladysTraceGivesTheTextbookFaults(String policy, long withThree, long withFour) throws IOException {
        String trace = file("1 2 3 4 1 2 5 1 2 3 4 5".replace(' ', '\n'));

        assertThat(results(Replays.of(trace, List.of(policy), "3", "4")))
                .containsExactly(
                        new ReplayResult(
                                trace, 12, 5, policy, "demand", 3, withThree, 0, withThree - 3, 0, Map.of(), Map.of()),
                        new ReplayResult(
                                trace, 12, 5, policy, "demand", 4, withFour, 0, withFour - 4, 0, Map.of(), Map.of()));
    }

    @Test
    void onlyAPageDirtiedSinceItsLoadIsWrittenBack() throws IOException {
        // One frame leaves no policy a choice. Page 1 leaves dirty, clean and dirty; page 3 stays dirty.
        String trace = file("""
                s 0x1000 1
                s 0x1008 1
                l 0x2000 1
                l 0x1000 1
                l 0x2000 1
                l 0x1000 1
                s 0x1000 1
                s 0x3000 1
                """);

        assertThat(results(Replays.of(trace, Replay.policies(), "1")))
                .hasSameSizeAs(Replay.policies())
                .allSatisfy(result -> assertThat(List.of(result.faults(), result.writeBacks()))
                        .as(result.policy())
                        .containsExactly(6L, 2L));
    }

    @ParameterizedTest
    @CsvSource({"s, l, 0", "l, s, 1"})
    void optEvictsTheLowestOfThePagesNeverUsedAgain(String onHigh, String onLow, long writeBacks) throws IOException {
        String trace = file("%s 0x9000 1\n%s 0x1000 1\nl 0x5000 1".formatted(onHigh, onLow));

        assertThat(results(Replays.of(trace, List.of("opt"), "2")).getFirst().writeBacks())
                .isEqualTo(writeBacks);
    }

    @ParameterizedTest
    @ValueSource(strings = {"demand", "kswapd"})
    @Tag("slow")
    void noPolicyBeatsOptAndEveryReplayRepeats(String reclaimer) {
        Random random = new Random(2);
        List<String> generators = List.of("zipf:", "uniform:", "loop:", "scan:share=0.3,burst=150,");
        for (int trial = 0; trial < 24; trial++) {
            String workload = generators.get(trial % generators.size())
                    + "accesses=6000,writes=0.3,pages=%d,seed=%d".formatted(random.nextInt(2, 900), trial);
            String frames = Integer.toString(random.nextInt(8, 16 << trial % 7));
            Replay.Builder replay =
                    Replays.of(workload, Replay.policies(), frames).reclaimer(reclaimer);
            List<ReplayResult> results = results(replay);
            ReplayResult opt = results.get(Replay.policies().indexOf("opt"));

            assertThat(opt.faults()).isGreaterThanOrEqualTo(opt.distinctPages());
            assertThat(results).allSatisfy(result -> {
                assertThat(result.faults()).isBetween(opt.faults(), result.accesses());
                boolean writesEarly = result.policy().equals("enhanced-clock-writeback");
                assertThat(result.writeBacks()).isLessThanOrEqualTo(writesEarly ? result.accesses() : result.faults());
            });
            assertThat(results(replay)).isEqualTo(results);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"demand", "kswapd"})
    void aMemoryFarLargerThanTheMachineFaultsOncePerPage(String reclaimer) {
        List<ReplayResult> results = results(Replays.of("loop:pages=5000,accesses=20000", Replay.policies(), "1024TiB")
                .reclaimer(reclaimer));

        assertThat(results)
                .hasSameSizeAs(Replay.policies())
                .allSatisfy(result -> assertThat(
                                List.of(result.frames(), result.faults(), result.writeBacks(), result.directReclaims()))
                        .containsExactly(1L << 38, 5000L, 0L, 0L));
    }

    @Test
    void aReserveCostsFaultsEvenWhereAllPagesWouldFit() {
        Replay.Builder replay = Replays.of("loop:pages=5000,accesses=20000", List.of("fifo"), "20000")
                .reclaimer("kswapd")
                .watermarks(new Watermarks(10, 16_000, 17_000));

        assertThat(results(replay).getFirst().faults()).isEqualTo(20_000);
    }

    @Test
    void widerWatermarksTradeFaultsForStalls() {
        Replay.Builder replay = Replays.of("uniform:pages=4000,accesses=50000", List.of("clock"), "1000")
                .reclaimer("kswapd");
        ReplayResult narrow =
                results(replay.watermarks(new Watermarks(4, 6, 8))).getFirst();
        ReplayResult wide =
                results(replay.watermarks(new Watermarks(4, 200, 300))).getFirst();

        assertThat(narrow.directReclaims()).isPositive();
        assertThat(wide.directReclaims()).isZero();
        assertThat(wide.faults()).isGreaterThan(narrow.faults());
    }

    @Test
    void theDefaultWatermarksAreThoseOfFourKibibyteFrames() {
        Replay.Builder replay = Replays.of("uniform:pages=9000,accesses=50000", List.of("clock"), "4000")
                .reclaimer("kswapd");

        assertThat(results(replay)).isEqualTo(results(replay.watermarks(WatermarkFormula.forPool(4000, 4096))));
    }

    private String file(String text) throws IOException {
        return Files.writeString(folder.resolve("trace"), text).toString();
    }
}
