package io.pagelab.bench.suite;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.bench.cache.Accessor;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FixtureTest {
    private static final String WORKLOAD = "loop:pages=400,accesses=400";
    private static final Keys KEYS = Keys.draw(WORKLOAD, WorkloadOptions.DEFAULT);

    private static Fixture open(String impl, int resident, @Nullable Path sharedData) throws IOException {
        return Fixture.acquire(new Variant(impl, resident, "clock", "file", WORKLOAD), () -> KEYS, sharedData);
    }

    @ParameterizedTest
    @CsvSource({"pagelab, 10", "caffeine, 10", "raw, 100", "mmap, 100"})
    void everyKindOfReadSeesTheLastWriteOfThreadsThatEvictEachOthersPages(String impl, int resident) throws Exception {
        try (Fixture fixture = open(impl, resident, null);
                ExecutorService threads = Executors.newFixedThreadPool(2)) {
            for (Future<?> thread : List.of(
                    threads.submit(() -> writeAndReadBack(fixture, 0)),
                    threads.submit(() -> writeAndReadBack(fixture, 1)))) {
                thread.get();
            }
            assertThat(fixture.cache().faults() > 2L * KEYS.pages()).isEqualTo(resident < 100);
        }
    }

    private static boolean writeAndReadBack(Fixture fixture, int firstPage) throws IOException {
        try (Accessor accessor = fixture.cache().newAccessor()) {
            for (int lap = 1; lap <= 10; lap++) {
                for (int page = firstPage; page < KEYS.pages(); page += 2) {
                    long address = Keys.addressIn(page);
                    assertThat(List.of(
                                    accessor.copyPage(address),
                                    accessor.readPinned(address),
                                    accessor.readInOrder(address),
                                    accessor.read(address)))
                            .containsOnly(Fixture.valueFor(address, lap - 1));
                    accessor.write(address, Fixture.valueFor(address, lap));
                }
            }
        }
        return true;
    }

    @Test
    void aSharedFileIsFilledAlreadyAndOutlivesItsCaches(@TempDir Path folder) throws Exception {
        Path data = folder.resolve("data");
        Fixture.writeData(data, KEYS.pages());
        var longAgo = FileTime.fromMillis(0);
        Files.setLastModifiedTime(data, longAgo);

        open("pagelab", 10, data).close();
        open("raw", 100, data).close();

        assertThat(Files.getLastModifiedTime(data)).isEqualTo(longAgo);
    }
}
