package io.pagelab.redis;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.StoreException;
import io.pagelab.testing.Eventually;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A pool whose server is killed, paused or restarted. */
class RedisOutageTest {
    private static final int FRAMES = 32;
    private static final int PAGES = 100;

    @RegisterExtension
    @Order(1)
    final RedisServers servers = new RedisServers();

    @RegisterExtension
    @Order(2)
    final Pools pools = new Pools();

    private RedisServer server;
    private PoolBuilder builder;
    private PagePool pool;
    private Region region;
    private Handle handle;

    @BeforeEach
    void startServer() {
        server = servers.start("--requirepass", "hunter2");
        builder = server.pool(FRAMES)
                .set("redis.url", server.url().replace("//", "//:hunter2@"))
                .set("redis.timeout", "200ms");
    }

    @Test
    void afterARestartEmptyEvictedPagesAreLostDirtyOnesAreKeptAndWorkGoesOn() {
        fill(builder.reclaimer("demand"));
        server.kill();
        assertFails(() -> stamp(handle, region, PAGES, PAGES + 1), "cannot write");
        assertFails(() -> handle.getLong(region, 0), "cannot");
        assertThat(wrongPages(handle, region, PAGES - FRAMES, PAGES)).isEmpty();
        pool.checkInvariants();

        server.start();
        awaitWriting();
        assertThat(wrongPages(handle, region, PAGES - FRAMES, 2 * PAGES)).isEmpty();
        for (int page = 0; page < PAGES - FRAMES; page++) {
            long offset = page * PAGE;
            assertFails(() -> handle.getLong(region, offset), "the page is lost");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @Tag("slow")
    void aPauseCostsOneSetOfRetriesAndNoPage(boolean wholeProcess) {
        fill(builder.steppedBy(() -> 0).set("redis.retries", "1"));
        long retries = counter("redis.retriesMade");
        if (wholeProcess) {
            server.pause();
        } else {
            server.call("CLIENT", "PAUSE", 60_000, "WRITE");
        }
        assertFails(() -> stamp(handle, region, PAGES, 2 * PAGES), "still down: timed out after 200 ms");
        assertThat(pool.statistics().failedWrites()).isGreaterThan(100);
        assertThat(counter("redis.retriesMade")).as("the janitor's too").isBetween(retries + 1, retries + 2);

        if (wholeProcess) {
            server.resume();
        } else {
            server.call("CLIENT", "UNPAUSE");
        }
        awaitWriting();
        assertThat(wrongPages(handle, region, 0, 2 * PAGES)).isEmpty();
        Eventually.holds(() -> server.keys().size() == pool.statistics().swappedPages());
    }

    /** TCP can connect a socket to itself, if nobody listens on a local port of the kind that clients are given. */
    @Test
    void anEchoIsNoAcknowledgement() throws IOException {
        fill(builder.reclaimer("demand"));
        server.kill();
        try (var listener = new ServerSocket(server.port, 50, InetAddress.getByName(RedisServer.HOST))) {
            Task.call(() -> {
                while (true) {
                    echo(listener.accept());
                }
            });
            assertFails(() -> stamp(handle, region, PAGES, PAGES + 1), "cannot write");
            assertThat(wrongPages(handle, region, PAGES - FRAMES, PAGES)).isEmpty();
        }
    }

    @Test
    void aBrokenIdleConnectionIsNotNoticed() {
        fill(builder.set("redis.timeout", "30s"));
        server.call("CLIENT", "KILL", "TYPE", "normal");
        assertThat(wrongPages(handle, region, 0, PAGES)).isEmpty();
        assertThat(counter("redis.retriesMade")).isPositive();
        assertThat(counter("redis.outages")).isZero();
    }

    @Test
    void threadsSeeNoWrongByteThroughPausesAndRestartsFromSnapshots() throws InterruptedException {
        pool = pools.open(builder);
        var done = new AtomicBoolean();
        var successes = new AtomicLong();
        List<Task<Void>> threads = IntStream.range(0, 4)
                .mapToObj(seed -> Task.run(() -> incrementAndCheck(seed, done, successes)))
                .toList();
        List<Runnable> events = List.of(
                () -> server.call("SAVE"),
                () -> {
                    long outages = counter("redis.outages");
                    server.pause();
                    Eventually.holds(() -> counter("redis.outages") > outages);
                    server.resume();
                },
                () -> {
                    server.kill();
                    server.start();
                },
                () -> {});
        try {
            for (Runnable event : events) {
                long before = successes.get();
                Eventually.holds(() ->
                        successes.get() > before + 1000 || threads.stream().anyMatch(task -> !task.thread.isAlive()));
                event.run();
            }
        } finally {
            done.set(true);
            threads.forEach(Task::get);
        }
        assertThat(counter("redis.lostReads")).isPositive();
        pool.close();
        assertThat(server.keys()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void closingEndsAndTellsWhichKeysAreLeft(boolean paused) {
        fill(builder);
        String key = server.keys().getFirst();
        if (paused) {
            server.pause();
        } else {
            server.kill();
        }
        List<String> logged = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("io.pagelab");
        logger.setFilter(record -> !logged.add(record.getMessage()));
        try {
            pool.close();
        } finally {
            logger.setFilter(null);
        }
        assertThat(logged)
                .singleElement()
                .asString()
                .contains(key.replaceFirst("\\d+:\\d+$", "*"), server.url())
                .doesNotContain("hunter2");
        Eventually.holds(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().startsWith("pagelab-redis")));
    }

    /** Starts afresh when a page is lost, as an application would. */
    private void incrementAndCheck(int seed, AtomicBoolean done, AtomicLong successes) {
        var random = new SplittableRandom(seed);
        try (Handle own = pool.newHandle()) {
            while (!done.get()) {
                try (Region mine = pool.mapAnonymous(PAGES * PAGE)) {
                    long[] expected = new long[PAGES];
                    for (boolean whole = true; whole && !done.get(); ) {
                        int page = random.nextInt(PAGES);
                        try {
                            assertThat(own.getAndAddLong(mine, page * PAGE, stampOf(page)))
                                    .isEqualTo(expected[page]);
                            expected[page] += stampOf(page);
                            successes.incrementAndGet();
                        } catch (StoreException failure) {
                            assertThat(failure).hasMessageContaining(server.url());
                            whole = !failure.getMessage().contains("lost");
                        }
                    }
                }
            }
        }
    }

    private static void echo(Socket client) {
        Task.call(() -> {
            try (client) {
                return client.getInputStream().transferTo(client.getOutputStream());
            }
        });
    }

    private void fill(PoolBuilder settings) {
        pool = pools.open(settings.policy("fifo"));
        region = pool.mapAnonymous(2 * PAGES * PAGE);
        handle = pool.newHandle();
        stamp(handle, region, 0, PAGES);
    }

    private void awaitWriting() {
        Eventually.holds(() -> {
            stamp(handle, region, PAGES, 2 * PAGES);
            return true;
        });
    }

    private long counter(String name) {
        return pool.statistics().reclaimerCounters().get(name);
    }

    private void assertFails(Runnable access, String reason) {
        assertThatThrownBy(access::run)
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll("the Redis store at " + server.url(), reason)
                .satisfies(failure -> assertThat(Pages.printed(failure)).doesNotContain("hunter2"));
    }
}
