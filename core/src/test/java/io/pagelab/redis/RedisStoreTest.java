package io.pagelab.redis;

import static io.pagelab.redis.Pages.SIZE;
import static io.pagelab.redis.Pages.page;
import static io.pagelab.redis.Pages.read;
import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.error.StoreException;
import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.store.RemoteStore;
import io.pagelab.testing.Eventually;
import io.pagelab.testing.Model;
import io.pagelab.testing.Pools;
import io.pagelab.testing.SpacesModel;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** On a server that stays up. */
class RedisStoreTest {
    @RegisterExtension
    @Order(1)
    final RedisServers servers = new RedisServers();

    @RegisterExtension
    @Order(2)
    final Pools pools = new Pools();

    @AutoClose
    private final Memory memory = new NativeMemory();

    private RedisServer server;

    @ParameterizedTest
    @MethodSource("io.pagelab.PagePool#reclaimers")
    @Tag("slow")
    void noByteIsWrong(String reclaimer, @TempDir Path folder) throws IOException {
        server = servers.start();
        String policy = Pools.goTogether("lpet", reclaimer) ? "lpet" : reclaimer;
        Model.checkBriefly(pools, server.pool(Model.FRAMES).policy(policy).reclaimer(reclaimer), folder);
        Eventually.holds(() -> server.keys().isEmpty());
    }

    @Test
    void norWithFolios(@TempDir Path folder) throws IOException {
        server = servers.start();
        Model.checkWithFolios(pools, server.pool(Model.FRAMES).policy("lpet").reclaimer("lpet"), folder);
        Eventually.holds(() -> server.keys().isEmpty());
    }

    @ParameterizedTest
    @CsvSource({"lpet, 1", "xnu, 2"})
    void noWriteCrossesAFork(String design, int folioPages, @TempDir Path folder) {
        server = servers.start();
        PagePool pool =
                pools.open(server.pool(SpacesModel.FRAMES).policy(design).reclaimer(design));
        new SpacesModel(pool, folder, folioPages * Pools.PAGE).checkBriefly();
        Eventually.holds(() -> server.keys().isEmpty());
    }

    @ParameterizedTest
    @CsvSource({"1, 96", "8, 12", "32, 3"})
    void aBatchIsOneRoundTrip(String batch, long trips) {
        server = servers.start();
        PagePool pool = pools.open(server.pool(100)
                .set("lpet.high", "100")
                .set("lpet.low", "4")
                .set("redis.batch", batch)
                .steppedBy(() -> 0));
        stamp(pool.newHandle(), pool.mapAnonymous(100 * PAGE), 0, 100);
        long before = pool.statistics().reclaimerCounters().get("redis.roundTrips");
        pool.stepReclaimer();
        PoolStatistics after = pool.statistics();
        assertThat(after.reclaimerCounters())
                .containsEntry("redis.roundTrips", before + trips)
                .containsEntry("redis.pagesWritten", 96L);
        assertThat(server.keys()).hasSize(96);
    }

    @Test
    void twoPoolsDoNotMeetAndEachTakesOnlyItsOwnKeysAndThreadsAway() {
        server = servers.start();
        server.call("SET", "pagelab:theirs", "kept");
        Set<Thread> threads = Thread.getAllStackTraces().keySet();
        PagePool first = pools.open(server.pool(16));
        PagePool second = pools.open(server.pool(16));
        Region ones = first.mapAnonymous(3000 * PAGE);
        Region others = second.mapAnonymous(3000 * PAGE);
        stamp(first.newHandle(), ones, 0, 200);
        stamp(second.newHandle(), others, 200, 3000);

        assertThat(wrongPages(first.newHandle(), ones, 0, 200)).isEmpty();
        first.close();
        assertThat(wrongPages(second.newHandle(), others, 200, 400)).isEmpty();
        second.close();

        assertThat(server.keys()).containsExactly("pagelab:theirs");
        assertThat((String) server.call("INFO", "commandstats")).doesNotContain("cmdstat_scan");
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("pagelab") && !threads.contains(thread));
        Eventually.holds(() -> server.info("connected_clients").equals("1"));
    }

    @Test
    void discardedPagesAreDeletedUnpromptedAndThenTheStoreIsSilent() throws InterruptedException {
        server = servers.start();
        PagePool pool = pools.open(server.pool(16).reclaimer("demand"));
        Region kept = pool.mapAnonymous(100 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, kept, 0, 100);
        try (Region dropped = pool.mapAnonymous(2500 * PAGE)) {
            stamp(handle, dropped, 0, 2500);
        }
        Eventually.holds(() -> server.keys().size() == 100);

        Thread.sleep(300);
        long commands = Long.parseLong(server.info("total_commands_processed"));
        Thread.sleep(300);
        assertThat(server.info("total_commands_processed")).isEqualTo(Long.toString(commands + 1));
        assertThat(wrongPages(handle, kept, 0, 100)).isEmpty();
    }

    @Test
    void aSlotHasOneKeyHoweverOftenItIsReused() throws IOException {
        server = servers.start();
        try (RemoteStore store = server.openStore(SIZE, memory, "redis.prefix", "app:swap")) {
            for (int i = 0; i < 10; i++) {
                store.discard(7);
                store.write(7, page(i));
            }
            Eventually.holds(() -> server.keys().size() == 1);
            String key = server.keys().getFirst();
            assertThat(key).matches("app:swap:\\p{XDigit}{32}:7:10");
            assertThat((String) server.call("CLIENT", "LIST")).contains("name=" + key.replace(":7:10", " "));
        }
    }

    @Test
    void aKeyThatWasDeletedOrCutShortIsALostPage() throws IOException {
        server = servers.start();
        try (RemoteStore store = server.openStore(SIZE, memory)) {
            store.write(0, ByteBuffer.allocate(SIZE));
            assertThat(read(store, 0)).isEqualTo(ByteBuffer.allocate(SIZE));
            server.call("SET", server.keys().getFirst(), "short");
            assertThatIOException().isThrownBy(() -> read(store, 0)).withMessageContaining("lost: another client");
            server.call("FLUSHALL");
            assertThatIOException().isThrownBy(() -> read(store, 0)).withMessageContaining("lost: the server");
        }
    }

    @Test
    void aFullServerFailsTheFaultLosesNothingAndTakesPagesAgainOnceThereIsRoom() {
        server = servers.start();
        PagePool pool = pools.open(server.pool(64));
        Region region = pool.mapAnonymous(100_000 * PAGE);
        Handle handle = pool.newHandle();
        server.call("CONFIG", "SET", "maxmemory", Long.parseLong(server.info("used_memory")) + 200_000);
        assertThatThrownBy(() -> stamp(handle, region, 0, 100_000))
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll(server.url(), "maxmemory");
        long written = pool.statistics().faults();

        server.call("CONFIG", "SET", "maxmemory", 0);
        stamp(handle, region, written, written + 100);
        assertThat(wrongPages(handle, region, 0, written + 100)).isEmpty();
        pool.close();
        assertThat(server.keys()).isEmpty();
    }

    @Test
    void aFullServerIsRidOfDiscardedPagesBeforeAWriteFails() throws IOException {
        server = servers.start();
        int size = 1 << 20;
        try (RemoteStore store = server.openStore(size, memory)) {
            for (int slot = 0; slot < 8; slot++) {
                store.write(slot, ByteBuffer.allocate(size));
            }
            server.call("CONFIG", "SET", "maxmemory", 7 * size);
            assertThatIOException().isThrownBy(() -> store.write(8, ByteBuffer.allocate(size)));
            IntStream.range(0, 8).forEach(store::discard);
            store.write(8, ByteBuffer.allocate(size));
            assertThat(server.keys()).hasSize(1);
        }
    }

    @Test
    void aKeyWhoseDeletionWasRefusedStillLeavesWithTheStore() throws IOException {
        server = servers.start();
        try (RemoteStore store = server.openStore(SIZE, memory)) {
            store.write(0, page(1));
            server.call("CONFIG", "SET", "min-replicas-to-write", 1);
            assertThatIOException().isThrownBy(() -> store.write(0, page(2))).withMessageContaining("NOREPLICAS");
            server.call("CONFIG", "SET", "min-replicas-to-write", 0);
        }
        assertThat(server.keys()).isEmpty();
    }

    @Test
    void interruptedVirtualThreadsShareAFewConnectionsAndBreakNone() {
        server = servers.start();
        RemoteStore store = server.openStore(SIZE, memory, "redis.connections", "3", "redis.retries", "0");
        long connections = Long.parseLong(server.info("total_connections_received"));
        List<Task<Void>> threads = IntStream.range(0, 300)
                .mapToObj(slot -> Task.run(Thread.ofVirtual(), () -> writeAndReadInterrupted(store, slot)))
                .toList();
        while (threads.stream().anyMatch(task -> task.thread.isAlive())) {
            threads.forEach(task -> task.thread.interrupt());
            Thread.yield();
        }
        threads.forEach(Task::get);
        assertThat(Long.parseLong(server.info("total_connections_received"))).isLessThanOrEqualTo(connections + 3);

        Task.run(Thread.ofVirtual(), () -> {
                    Thread.currentThread().interrupt();
                    closeUnchecked(store);
                    assertThat(Thread.interrupted()).isTrue();
                })
                .get();
        assertThat(server.keys()).isEmpty();
    }

    @Test
    void writesThatRaceWithClosingLeaveNoKey() throws IOException {
        server = servers.start();
        for (int round = 0; round < 10; round++) {
            RemoteStore store = server.openStore(SIZE, memory);
            List<Task<Void>> writers = IntStream.range(0, 4)
                    .mapToObj(slot -> Task.run(() -> assertThatIOException()
                            .isThrownBy(() -> {
                                for (int i = 0; ; i++) {
                                    store.write(slot, page(i));
                                }
                            })
                            .withMessage("it is closed")))
                    .toList();
            Eventually.holds(() -> !server.keys().isEmpty());
            store.close();
            writers.forEach(Task::get);
            assertThat(server.keys()).isEmpty();
        }
    }

    private static void writeAndReadInterrupted(RemoteStore store, int slot) {
        try {
            Thread.currentThread().interrupt();
            store.write(slot, page(slot));
            assertThat(read(store, slot)).isEqualTo(page(slot));
            assertThat(Thread.interrupted()).isTrue();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void closeUnchecked(RemoteStore store) {
        try {
            store.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
