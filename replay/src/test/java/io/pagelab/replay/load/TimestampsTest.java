package io.pagelab.replay.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.trace.TimeOptions;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimestampsTest {
    private static final WorkloadOptions KEYED = WorkloadOptions.DEFAULT.withColumn("key");
    private static final long MILLISECOND = 1_000_000;

    @TempDir
    private Path folder;

    private final List<String> notes = new ArrayList<>();

    private Excerpt read(byte[] trace, WorkloadOptions options, TimeOptions times) throws IOException {
        return Excerpt.of(
                Workload.of(Files.write(folder.resolve("trace"), trace).toString(), options), 1000, times);
    }

    private Excerpt read(String trace, TimeOptions times) throws IOException {
        return read(
                trace.getBytes(StandardCharsets.UTF_8), trace.contains("key") ? KEYED : WorkloadOptions.DEFAULT, times);
    }

    private static List<Long> dueMillis(Excerpt excerpt) {
        return dueMillis(excerpt.timestamps().orElseThrow(), excerpt.length());
    }

    private static List<Long> dueMillis(Arrivals arrivals, int count) {
        return IntStream.range(0, count)
                .mapToObj(index -> Math.round((double) arrivals.dueNanos(index) / MILLISECOND))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# pagelab trace 1\nr 0 1 7000000\nw 0 2 257000000\nr 0 1 1507000000\n# end 3\n",
                "128166372000000000,hm,1,Read,0,4096,1\n128166372002500000,hm,1,Write,4096,4096,1\n128166372015000000,hm,1,Read,0,4096,1\n",
                "time_us,key\n1000000,1\n1250000,2\n2500000,1\n",
                "key;Time (ms)\n1;10,5\n2;260,5\n1;1510,5\n",
                "Timestamp [s]\tkey\n1735689600\t1\n1735689600.25\t2\n1735689601.5\t1\n",
                "ts,key\n2024-12-31T23:59:59Z,1\n2024-12-31 23:59:59.250,2\n2025-01-01T01:00:00.5+01:00,1\n",
                "time_ms,key\n1.0E+00,1\n2.51e+02,2\n1.501E3,1\n",
                "time,key\n2025/03/04 08:00:00,1\n2025.03.04 08:00:00.25,2\n2025/03/04 08:00:01.5,1\n",
                "time,key\n08:00:00.000,1\n08:00:00.250,2\n08:00:01.500,1\n"
            })
    void everyFormTellsTheSameTimes(String trace) throws IOException {
        Excerpt excerpt = read(trace, TimeOptions.DEFAULT);

        assertThat(dueMillis(excerpt)).containsExactly(0L, 250L, 1500L);
        assertThat(excerpt.notes()).isEmpty();
        assertThat(read(trace, TimeOptions.NONE).timestamps()).isEmpty();
    }

    @Test
    void accessesThatShareASecondAreSpreadOverIt() throws IOException {
        ByteBuffer records = ByteBuffer.allocate(6 * 24).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.of(-9, -9, -9, -9, -7, -7)
                .forEach(second -> records.putInt(second).putLong(1).putInt(512).putLong(-1));

        Excerpt excerpt = read(records.array(), WorkloadOptions.DEFAULT, TimeOptions.DEFAULT);

        assertThat(dueMillis(excerpt)).containsExactly(0L, 250L, 500L, 750L, 2000L, 2500L);
        assertThat(excerpt.notes()).singleElement().asString().contains("steps of 1 s");
    }

    @Test
    void aBurstAtOneInstantOfAFineClockStaysABurst() throws IOException {
        assertThat(dueMillis(read("time_us,key\n0,1\n0,2\n100000,3\n100000,4\n", TimeOptions.DEFAULT)))
                .containsExactly(0L, 0L, 100L, 100L);
    }

    @Test
    void timeNeverRunsBackwardsAndGoesOnAfterAJoin() throws IOException {
        Excerpt excerpt =
                read("time_us,key\n5000000,1\n5020000,1\n5010000,1\n5030000,1\n0,1\n10000,1\n", TimeOptions.DEFAULT);

        assertThat(dueMillis(excerpt)).containsExactly(0L, 20L, 20L, 30L, 30L, 40L);
        assertThat(excerpt.notes().getFirst()).contains("backwards at 2 of");
    }

    @Test
    void theOrderOfDayAndMonthIsNeverGuessed() throws IOException {
        Excerpt excerpt = read("time,key\n03/04/2025 08:00:00,1\n03/04/2025 08:00:01,2\n", TimeOptions.DEFAULT);

        assertThat(excerpt.timestamps()).isEmpty();
        assertThat(excerpt.notes().getFirst()).contains("03/04/2025", "the form 2025-01-31");
    }

    @Test
    void aUnitIsNeverGuessed() throws IOException {
        String trace = "time,key\n10,1\n30,2\n";

        assertThat(read(trace, TimeOptions.DEFAULT).timestamps()).isEmpty();
        assertThat(read(trace, TimeOptions.DEFAULT).notes().getFirst()).contains("--time-unit");
        assertThat(dueMillis(read(trace, new TimeOptions(null, "ms")))).containsExactly(0L, 20L);
        assertThatThrownBy(() -> read(trace, new TimeOptions("1", null))).hasMessageContaining("--time-unit");
        assertThatThrownBy(() -> read("when,key\n1,1\n", new TimeOptions(null, "s")))
                .hasMessageContaining("--time-column");
    }

    @ParameterizedTest
    @ValueSource(strings = {"soon", "", "1.2E+07", "\"1,500\"", "#N/A"})
    void aBadTimeNamesItsLine(String cell) {
        assertThatThrownBy(() -> read("key,time_ms\n1,10\n2," + cell + "\n", TimeOptions.DEFAULT))
                .hasMessageContainingAll("line 3", "the time", "--time-column none");
    }

    @Test
    void aRateScalesTheTimestampsAndAShapeReplacesThem() throws IOException {
        String trace = "time_ms,key\n0,1\n100,2\n1000,3\n";
        Pace scaled = new Pace(20.0, null, TimeOptions.DEFAULT);
        Pace shaped = new Pace(20.0, Pace.STEADY, TimeOptions.DEFAULT);

        Arrivals faster = scaled.of(read(trace, scaled.times()), Pace.BURSTS, notes::add);
        assertThat(dueMillis(faster, 3)).containsExactly(0L, 10L, 100L);
        assertThat(dueMillis(faster.from(1), 2)).containsExactly(0L, 90L);
        assertThat(dueMillis(shaped.of(read(trace, shaped.times()), Pace.BURSTS, notes::add), 3))
                .containsExactly(0L, 50L, 100L);
        assertThat(notes).isEmpty();
    }

    @Test
    void everyDefaultIsStated() throws IOException {
        Pace silent = new Pace(null, null, TimeOptions.DEFAULT);

        assertThat(silent.of(read("1\n2\n", silent.times()), Pace.BURSTS, notes::add))
                .isInstanceOf(Arrivals.Bursts.class);
        assertThat(notes.getLast()).contains("default", "20,000 operations a second", "20 ms every 100 ms");

        Arrivals sparse = silent.of(read("time_s,key\n0,1\n3600,2\n", silent.times()), Pace.BURSTS, notes::add);
        assertThat(Math.round(sparse.rate())).isEqualTo(Arrivals.DEFAULT_RATE);
        assertThat(notes.getLast()).contains("too sparse");

        assertThat(silent.of(read("time_s,key\n5,1\n5,2\n", silent.times()), Pace.STEADY, notes::add))
                .isInstanceOf(Arrivals.Steady.class);
        assertThat(notes).anyMatch(note -> note.contains("never advance"));
    }
}
