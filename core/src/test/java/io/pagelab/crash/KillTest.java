package io.pagelab.crash;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills one {@link DoomedWriter} after another over the same file, and looks for all that they flushed. */
@Tag("slow")
class KillTest {
    private static final int KILLS = Integer.getInteger("pagelab.kills", 3);
    private static final long SEED = Long.getLong("pagelab.kills.seed", 1);

    /** About two rounds of the writer, so that a kill may also meet a close and the lengthening of the file. */
    private static final int MOST_FLUSHES = 32;

    private static final long LONGEST_DELAY = Duration.ofMillis(3).toNanos();
    private static final int KILLED = 128 + 9;

    /** The words that must be in each page. */
    private final SortedMap<Integer, Integer> promised = new TreeMap<>();

    @TempDir
    Path folder;

    @Timeout(value = 15, unit = TimeUnit.MINUTES)
    @ParameterizedTest
    @ValueSource(strings = {"file", "mapped"})
    void allThatWasFlushedSurvivesAKill(String store) throws IOException, InterruptedException {
        Path file = folder.resolve("ledger");
        var random = new SplittableRandom(SEED);
        for (int kill = 1; kill <= KILLS; kill++) {
            writeUntilKilled(writer(file, store, kill % 2 == 0, random.nextLong()), random);

            assertThat(losses(file, store))
                    .as("after kill %d with seed %d", kill, SEED)
                    .isEmpty();
        }
        assertThat(promised.values()).anyMatch(words -> words > 0);
    }

    /** A store may take another way to the file where native access is allowed. */
    private static ProcessBuilder writer(Path file, String store, boolean nativeAccess, long seed) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        // Without its performance data, a killed JVM leaves no file behind. Its warnings must stay out of the promises.
        command.addAll(List.of("-Xmx128m", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-Xlog:disable"));
        if (nativeAccess) {
            command.add("--enable-native-access=ALL-UNNAMED");
        }
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), DoomedWriter.class.getName()));
        command.addAll(List.of(file.toString(), store, String.valueOf(seed)));
        return new ProcessBuilder(command);
    }

    private void writeUntilKilled(ProcessBuilder writer, SplittableRandom random)
            throws IOException, InterruptedException {
        Path errors = folder.resolve("errors");
        Process child = writer.redirectError(errors.toFile()).start();
        try (BufferedReader promises = child.inputReader()) {
            promises.lines().limit(1 + random.nextInt(MOST_FLUSHES)).forEach(this::note);
            LockSupport.parkNanos(random.nextLong(LONGEST_DELAY));
            // SIGKILL. The process's own method would also close the pipe, with the last promises in it.
            child.toHandle().destroyForcibly();
            promises.lines().forEach(this::note);
            assertThat(child.waitFor()).as(Files.readString(errors)).isEqualTo(KILLED);
        } finally {
            child.destroyForcibly();
        }
    }

    private void note(String promise) {
        if (promise.endsWith(DoomedWriter.END)) {
            String[] numbers = promise.split(" ");
            int first = Integer.parseInt(numbers[0]);
            for (int index = 1; index < numbers.length - 1; index++) {
                promised.merge(first + index - 1, Integer.parseInt(numbers[index]), Math::max);
            }
        }
    }

    private List<String> losses(Path file, String store) {
        List<String> losses = new ArrayList<>();
        try (PagePool pool = PagePool.builder()
                        .frames(16)
                        .pageSize(Ledger.PAGE_BYTES)
                        .reclaimer("demand")
                        .store(store)
                        .open();
                Region region = pool.mapFile(file);
                Handle handle = pool.newHandle()) {
            assertThat(region.pages()).isGreaterThan(promised.lastKey());
            for (int page = 0; page < region.pages(); page++) {
                int found = Ledger.wholeWords(handle, region, page);
                if (found < promised.getOrDefault(page, 0)) {
                    losses.add("page " + page + " has " + found + " of its " + promised.get(page) + " flushed words");
                }
            }
            pool.checkInvariants();
        }
        return losses;
    }
}
