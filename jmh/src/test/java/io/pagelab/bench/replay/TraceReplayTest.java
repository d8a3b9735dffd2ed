package io.pagelab.bench.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.ReplayResult;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.model.Counts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceReplayTest {
    private static final String TRACE = "zipf:pages=500,accesses=70000,writes=0.3";

    @ParameterizedTest
    @CsvSource({"LinkedHashMap, 1", "LinkedHashMap, 10%", "LinkedHashMap, 1TiB", "clock, 10%", "mglru, 30%"})
    void bothSidesCountAsReplayDoes(String impl, String frames) {
        var replayed = new TraceReplay.Replayed();
        benchmark(impl, frames).replay(replayed);

        assertThat(replayed.accesses).isEqualTo(70_000);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "0, 1"})
    void aWrongCountFailsTheRun(int extraFaults, int extraWriteBacks) {
        ReplayResult right = TraceReplay.reference(TRACE, TraceReplay.DETECT, "10%", "clock");
        var wrong = new Counts(right.faults() + extraFaults, right.writeBacks() + extraWriteBacks, 0);

        assertThatIllegalStateException()
                .isThrownBy(() -> benchmark("clock", "10%").check(wrong))
                .withMessageContaining("but replay has");
    }

    @Test
    void theCommandDividesEachRateByThePeers(@TempDir Path folder) throws Exception {
        byte[] keys = new byte[4000];
        new Random(1).nextBytes(keys);
        List<String> arguments = new ArrayList<>();
        arguments.add(Files.write(folder.resolve("keys"), keys).toString());
        arguments.addAll(List.of("--format cache2k -p frames=50 -f 0 -wi 0 -i 3 -r 50ms -v SILENT".split(" ")));

        List<String> table = ReplayRatio.measure(arguments);

        assertThat(table).hasSize(3);
        assertThat(table.get(1)).matches("50 +LinkedHashMap .* 1\\.00");
        assertThat(table.get(2)).matches("50 +clock +\\d+\\.\\d ± +\\d+\\.\\d +\\d+\\.\\d\\d");
    }

    @Test
    void badInputIsRefusedBeforeAnyFork() {
        assertThatThrownBy(() -> ReplayRatio.measure(List.of("missing.trace")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("missing.trace");
        assertThatThrownBy(() -> ReplayRatio.measure(List.of(TRACE, "-p", "frames=many")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("many");
    }

    private static TraceReplay benchmark(String impl, String frames) {
        var benchmark = new TraceReplay();
        benchmark.trace = TRACE;
        benchmark.format = TraceReplay.DETECT;
        benchmark.frames = frames;
        benchmark.impl = impl;
        benchmark.parse();
        return benchmark;
    }
}
