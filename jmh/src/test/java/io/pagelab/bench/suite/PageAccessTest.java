package io.pagelab.bench.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

class PageAccessTest {
    @Test
    void theBuildListsExactlyTheBenchmarksThatTheRunnerKnows() {
        var silent = OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT);

        assertThat(BenchmarkList.defaultList().getAll(silent, List.of()))
                .extracting(BenchmarkListEntry::getUsername)
                .filteredOn(name -> name.matches("io.pagelab.bench.(suite|micro).*"))
                .containsExactlyInAnyOrderElementsOf(Stream.concat(Benchmarks.ALL.stream(), Stream.of(OpenLoop.NAME))
                        .map(Benchmarks::fullName)
                        .toList());
    }

    /** Each checks itself when its trial ends. */
    @Test
    void everyMicrobenchmarkDoesWhatItsNameSays() throws Exception {
        var options = new OptionsBuilder()
                .include("bench.micro")
                .threads(2)
                .forks(0)
                .warmupIterations(0)
                .measurementIterations(1)
                .measurementTime(TimeValue.milliseconds(10))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();

        assertThat(new Runner(options).run()).hasSameSizeAs(Benchmarks.MICRO);
    }

    @Test
    void theBenchmarksAlsoRunUnderJmhsOwnRunner() throws Exception {
        var options = new OptionsBuilder()
                .include("mixed")
                .param("workload", "loop:pages=100,accesses=1000")
                .threads(2)
                .forks(1)
                .warmupIterations(0)
                .measurementIterations(1)
                .measurementTime(TimeValue.milliseconds(20))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();

        assertThat(new Runner(options).runSingle().getPrimaryResult().getScore())
                .isPositive();
    }
}
