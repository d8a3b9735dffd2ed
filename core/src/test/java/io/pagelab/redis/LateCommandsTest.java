package io.pagelab.redis;

import static io.pagelab.redis.Pages.SIZE;
import static io.pagelab.redis.Pages.page;
import static io.pagelab.redis.Pages.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.store.RemoteStore;
import io.pagelab.testing.Eventually;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A read gets the last write or fails, in whatever order the server learns of things. */
@Tag("slow")
class LateCommandsTest {
    @RegisterExtension
    final RedisServers servers = new RedisServers();

    @AutoClose
    private final Memory memory = new NativeMemory();

    private RedisServer server;

    @BeforeEach
    void startServer() {
        server = servers.start();
    }

    @Test
    void aWriteAndADeletionThatTimedOutDoNoHarmWhenTheyArrive() throws IOException {
        try (var road = new SlowRoad(server);
                RemoteStore store = server.openStore(SIZE, memory, "redis.url", road.url(), "redis.timeout", "300ms")) {
            store.write(0, page(1));
            road.hold();
            store.write(0, page(2)); // Deletes the first key and sets the second, once late and once in a retry.
            store.discard(0);
            store.write(0, page(3));
            long changes = Long.parseLong(server.info("rdb_changes_since_last_save"));

            road.deliver();

            assertThat(Long.parseLong(server.info("rdb_changes_since_last_save")))
                    .isGreaterThan(changes);
            assertThat(read(store, 0)).isEqualTo(page(3));
        }
        assertThat(server.keys()).isEmpty();
    }

    @Test
    void anOldSnapshotGivesOnlyWhatIsStillCurrentAndIsTidiedUp() throws IOException {
        try (RemoteStore store = server.openStore(SIZE, memory)) {
            store.write(0, page(1));
            store.write(1, page(2));
            server.call("SAVE");
            store.write(1, page(3));
            server.kill();
            server.start();

            assertThat(read(store, 0)).isEqualTo(page(1));
            assertThatIOException().isThrownBy(() -> read(store, 1)).withMessageContaining("lost");
            Eventually.holds(() -> server.keys().size() == 1);
            assertThat(read(store, 0)).isEqualTo(page(1));
        }
    }

    @Test
    void aWriteTooLargeForTheSocketsBuffersTimesOutToo() throws IOException {
        int size = 32 << 20;
        try (RemoteStore store = server.openStore(size, memory, "redis.timeout", "200ms", "redis.retries", "0")) {
            server.pause();
            assertThatIOException()
                    .isThrownBy(() -> store.write(0, ByteBuffer.allocate(size)))
                    .withMessageContaining("timed out");
            server.resume();
            awaitAnswer(store);
        }
    }

    @Test
    void thoseWhoQueueForAConnectionDoNotEachPayTheTimeOut() throws IOException {
        try (RemoteStore store = server.openStore(SIZE, memory, "redis.timeout", "200ms", "redis.connections", "1")) {
            server.pause();
            List<Task<String>> writers = IntStream.range(0, 50)
                    .mapToObj(slot -> Task.call(() -> assertThatIOException()
                            .isThrownBy(() -> store.write(slot, page(slot)))
                            .actual()
                            .getMessage()))
                    .toList();
            assertThat(writers.stream().map(Task::get))
                    .filteredOn(message -> !message.startsWith("still down"))
                    .hasSize(1);
            Map<String, Long> counters = new HashMap<>();
            store.report(counters::put);
            assertThat(counters).containsEntry("redis.retriesMade", 2L).containsEntry("redis.outages", 1L);
            server.resume();
            awaitAnswer(store);
        }
    }

    @Test
    void closingDoesNotWaitToBeToldThatTheServerIsBack() throws IOException {
        try (RemoteStore store = server.openStore(SIZE, memory, "redis.timeout", "1s", "redis.retries", "0")) {
            store.write(0, page(0));
            server.pause();
            assertThatIOException().isThrownBy(() -> read(store, 0));
            server.resume();
        }
        assertThat(server.keys()).isEmpty();
    }

    private static void awaitAnswer(RemoteStore store) {
        Eventually.holds(() -> {
            store.write(0, page(0));
            return true;
        });
    }
}
