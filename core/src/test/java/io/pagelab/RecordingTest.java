package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.error.StoreException;
import io.pagelab.harness.Internals;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class RecordingTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @TempDir
    Path folder;

    private Path file;
    private PagePool pool;
    private Region region;
    private Handle handle;

    @BeforeEach
    void open() {
        file = folder.resolve("app.trace");
        pool = pools.open(exact(16));
        region = pool.mapAnonymous(64 * PAGE);
        handle = pool.newHandle();
    }

    /** So long a run of hits would outlast the time limit if each page cost a look at all those after it. */
    @Test
    void aLongTouchIsRecordedPageByPage() throws IOException {
        int[] pages = new int[1_000_000];
        try (Recording _ = pool.record(file)) {
            Internals.touch(handle, region, pages, 0, pages.length, _ -> {});
        }

        try (Stream<String> lines = Files.lines(file)) {
            assertThat(lines.filter(line -> line.startsWith("r 0 0 ")).count()).isEqualTo(pages.length);
        }
    }

    @Test
    void theFileHasAHeaderALineForEachAccessAndAnEnd() throws IOException {
        var now = new AtomicLong(1000);
        PagePool stepped = pools.open(exact(4).steppedBy(now::get));
        Region pages = stepped.mapAnonymous(8 * PAGE);
        try (Handle own = stepped.newHandle();
                Recording _ = stepped.record(file)) {
            now.set(1005);
            own.getLong(pages, 7 * PAGE);
            now.set(1250);
            own.putLong(pages, 0, 1);
        }

        assertThat(Files.readString(file)).isEqualTo("# pagelab trace 1 page-size=256\nr 0 7 5\nw 0 0 250\n# end 2\n");
    }

    @Test
    void everyKindOfAccessCountsOnceForEachPage() throws IOException {
        try (Recording _ = pool.record(file)) {
            handle.getByte(region, PAGE);
            handle.putDouble(region, 2 * PAGE, 1);
            handle.getInt(region, 4 * PAGE - 2);
            handle.putShort(region, 6 * PAGE - 1, (short) 1);
            handle.read(region, 7 * PAGE + 1, new byte[2 * PAGE], 0, 2 * PAGE);
            handle.write(region, 10 * PAGE, MemorySegment.ofArray(new byte[2 * PAGE]));
            handle.read(region, 0, new byte[0], 0, 0);
            handle.getAndAddLong(region, 12 * PAGE, 1);
            handle.compareAndSetLong(region, 12 * PAGE, 1, 2);
            handle.compareAndSetLong(region, 12 * PAGE, 1, 3);
            handle.pinForReading(region, 13).close();
            handle.pinForWriting(region, 14).close();
            assertThatThrownBy(() -> handle.getLong(region, -8)).isInstanceOf(IndexOutOfBoundsException.class);
        }

        assertThat(String.join(", ", accessesIn(file)))
                .isEqualTo("r 0 1, w 0 2, r 0 3, r 0 4, w 0 5, w 0 6, r 0 7, r 0 8, r 0 9, w 0 10, w 0 11, "
                        + "w 0 12, w 0 12, r 0 12, r 0 13, w 0 14");
        assertThat(pool.statistics().accesses()).isEqualTo(16);
    }

    @Test
    void aHandleThatWasTakingHitsIsRecordedFromStartToCloseAndAgainLater() throws IOException {
        for (int round = 0; round < 2; round++) {
            Path next = folder.resolve("round-" + round);
            hit(100);
            try (Recording _ = pool.record(next)) {
                hit(1000);
            }
            hit(100);

            assertThat(accessesIn(next)).hasSize(2000).containsOnly("r 0 0", "w 0 0");
        }
    }

    @Test
    void aRegionNeverTakesTheNumberOfOneThatHasGone() throws IOException {
        try (Recording _ = pool.record(file)) {
            for (int i = 0; i < 2; i++) {
                try (Region brief = pool.mapAnonymous(PAGE)) {
                    handle.getLong(brief, 0);
                }
            }
            handle.getLong(region, 0);
        }

        assertThat(accessesIn(file)).containsExactly("r 1 0", "r 2 0", "r 0 0");
    }

    @Test
    void eachThreadsAccessesAreAllThereInOrderThoughNoHandleIsClosed() throws IOException {
        int threads = 4;
        int each = 50_000;
        List<Region> regions = IntStream.range(0, threads)
                .mapToObj(_ -> pool.mapAnonymous(7 * PAGE))
                .toList();
        try (Recording _ = pool.record(file)) {
            List<Task<Void>> tasks = new ArrayList<>();
            for (Region own : regions) {
                tasks.add(Task.run(tasks.size() % 2 == 0 ? Thread.ofVirtual() : Thread.ofPlatform(), () -> {
                    Handle abandoned = pool.newHandle();
                    for (int i = 0; i < each; i++) {
                        abandoned.putLong(own, i % 7 * PAGE, i);
                    }
                }));
            }
            tasks.forEach(Task::get);
        }

        int[] seen = new int[threads];
        for (String access : accessesIn(file)) {
            int number = access.charAt(2) - '0';
            assertThat(access).isEqualTo("w " + number + " " + seen[number - 1]++ % 7);
        }
        assertThat(seen).containsOnly(each);
    }

    @Test
    void startingAndStoppingUnderRunningThreadsGivesWholeFiles() throws IOException {
        var done = new AtomicBoolean();
        Task<Void> busy = Task.run(() -> {
            try (Handle own = pool.newHandle()) {
                while (!done.get()) {
                    own.getLong(region, PAGE);
                }
            }
        });
        try {
            for (int round = 0; round < 20; round++) {
                Path next = folder.resolve("round-" + round);
                try (Recording _ = pool.record(next)) {
                    handle.putLong(region, 0, round);
                }
                assertThat(accessesIn(next)).containsOnlyOnce("w 0 0");
            }
        } finally {
            done.set(true);
        }
        busy.get();
    }

    @Test
    void aNameThatEndsInGzIsCompressed() throws IOException {
        Path compressed = folder.resolve("app.trace.gz");
        try (Recording _ = pool.record(compressed)) {
            hit(1);
        }

        try (var in = new GZIPInputStream(Files.newInputStream(compressed))) {
            Files.writeString(file, new String(in.readAllBytes(), StandardCharsets.UTF_8));
        }
        assertThat(accessesIn(file)).containsExactly("w 0 0", "r 0 0");
    }

    @Test
    void aFileThatCannotBeCreatedIsRefusedAndNothingIsLost() throws IOException {
        Files.writeString(file, "yesterday's trace");

        assertThatThrownBy(() -> pool.record(file))
                .isInstanceOf(StoreException.class)
                .hasMessage("cannot record to " + file + ": the file already exists");
        assertThatThrownBy(() -> pool.record(folder.resolve("absent/app.trace")))
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("no such file or folder");

        assertThat(file).hasContent("yesterday's trace");
        pool.record(folder.resolve("other")).close();
        assertThat(accessesIn(folder.resolve("other"))).isEmpty();
    }

    @Test
    void aSecondRecordingIsRefusedAndLeavesTheFirstAlone() throws IOException {
        Path second = folder.resolve("second");
        try (Recording _ = pool.record(file)) {
            assertThatIllegalStateException().isThrownBy(() -> pool.record(second));
            hit(1);
        }

        assertThat(second).doesNotExist();
        assertThat(accessesIn(file)).hasSize(2);
    }

    @Test
    void closingThePoolCompletesTheFile() throws IOException {
        Recording recording = pool.record(file);
        hit(1);
        pool.close();

        assertThat(accessesIn(file)).hasSize(2);
        recording.close();
        recording.close();
        assertThatIllegalStateException().isThrownBy(() -> pool.record(folder.resolve("late")));
        assertThat(folder.resolve("late")).doesNotExist();
    }

    @Test
    void anInterruptHarmsNothingAndIsKept() throws IOException {
        Thread.currentThread().interrupt();
        try (Recording _ = pool.record(file)) {
            Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().equals("pagelab-recorder"))
                    .forEach(Thread::interrupt);
            hit(50_000);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }

        assertThat(accessesIn(file)).hasSize(100_000);
    }

    private void hit(int times) {
        for (int i = 0; i < times; i++) {
            handle.putLong(region, 0, i);
            handle.getLong(region, 0);
        }
    }

    /** The records without their times, from a file that must be whole and in order of time. */
    private static List<String> accessesIn(Path trace) throws IOException {
        List<String> lines = Files.readAllLines(trace);
        assertThat(lines.getFirst()).isEqualTo("# pagelab trace 1 page-size=" + PAGE);
        assertThat(lines.getLast()).isEqualTo("# end " + (lines.size() - 2));
        List<String> records = lines.subList(1, lines.size() - 1);
        assertThat(records.stream()
                        .mapToLong(line -> Long.parseLong(line.substring(line.lastIndexOf(' ') + 1)))
                        .toArray())
                .isSorted();
        return records.stream()
                .map(line -> line.substring(0, line.lastIndexOf(' ')))
                .toList();
    }
}
