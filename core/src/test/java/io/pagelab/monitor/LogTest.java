package io.pagelab.monitor;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.StoreException;
import io.pagelab.spi.ReclaimHost;
import io.pagelab.spi.Reclaimer;
import io.pagelab.testing.Eventually;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Pools;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Through {@code java.util.logging}, the JDK's own back end. */
class LogTest {
    private static final String PREFIX = "Pool logged {0}: ";

    @RegisterExtension
    final Pools pools = new Pools();

    private final List<Logger> loggers = Stream.of("io.pagelab", "io.pagelab.store", "io.pagelab.memory")
            .map(Logger::getLogger)
            .toList();
    private final List<String> lines = new CopyOnWriteArrayList<>();
    private final FaultyStore store = new FaultyStore();
    private volatile Runnable whileLogging = () -> {};

    @BeforeEach
    void listen() {
        loggers.forEach(logger -> logger.setFilter(entry -> {
            if (entry.getMessage().startsWith(PREFIX)) {
                String cause = entry.getThrown() == null
                        ? ""
                        : " <" + entry.getThrown().getMessage() + ">";
                lines.add(entry.getLevel() + " " + entry.getMessage().substring(PREFIX.length()) + cause);
                whileLogging.run();
            }
            return false;
        }));
    }

    @AfterEach
    void stopListening() {
        delivered();
        loggers.forEach(logger -> logger.setFilter(null));
    }

    @Test
    void aPoolThatIsWellSaysNothing() {
        PagePool pool = open(exact(8));
        stamp(pool.newHandle(), pool.mapAnonymous(100 * PAGE), 0, 100);
        pool.close();

        assertThat(delivered()).isEmpty();
    }

    @Test
    void anOutageIsTwoLinesHoweverManyWritesFail() {
        PagePool pool = open(exact(4).store(_ -> store));
        Region region = pool.mapAnonymous(10 * PAGE);
        Handle handle = pool.newHandle();
        store.failAllWrites(true);
        assertThatThrownBy(() -> stamp(handle, region, 0, 10)).isInstanceOf(StoreException.class);
        store.failAllWrites(false);
        stamp(handle, region, 0, 10);

        assertThat(pool.statistics().failedWrites()).isGreaterThan(10);
        assertThat(delivered())
                .containsExactly(
                        "WARNING cannot write to the faulty store: No space left on device; dirty pages stay in memory"
                                + " until it takes them",
                        "INFO the faulty store takes writes again");
    }

    @Test
    void aStoreThatFlapsIsSoonIgnored() {
        long start = System.nanoTime();
        flap(open(exact(4)), 50);

        assertThat(delivered()).hasSizeBetween(2 * Allowance.BURST, 2 * mostAdmittedSince(start));
        assertThat(lines.getLast()).endsWith("takes writes again");
    }

    @Test
    void outOfMemoryIsLimitedToo() {
        long start = System.nanoTime();
        PagePool pool = open(exact(4).minTtl(Duration.ofHours(1)).onOutOfMemory(_ -> {}));
        Region region = pool.mapAnonymous(5 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 4);
        for (int i = 0; i < 50; i++) {
            assertThatThrownBy(() -> stamp(handle, region, 4, 5)).isInstanceOf(OutOfFramesException.class);
        }

        assertThat(delivered())
                .hasSizeBetween(Allowance.BURST, mostAdmittedSince(start))
                .allMatch(line -> line.matches("WARNING a fault on the anonymous region .* time to live .*"));
    }

    @Test
    void anAllowanceComesBackWithTheCountOfWhatWasMissed() {
        long now = Long.MAX_VALUE - 5; // The clock may wrap.
        var allowance = new Allowance(now);
        for (int i = 0; i < Allowance.BURST; i++) {
            assertThat(allowance.take(now)).isZero();
        }
        assertThat(allowance.take(now)).isEqualTo(Allowance.REFUSED);
        assertThat(allowance.take(now + Allowance.INTERVAL_NANOS - 1)).isEqualTo(Allowance.REFUSED);
        assertThat(allowance.take(now + Allowance.INTERVAL_NANOS)).isEqualTo(2);
        assertThat(allowance.take(now + Allowance.INTERVAL_NANOS)).isEqualTo(Allowance.REFUSED);
    }

    @Test
    void aKillNamesItsRegion() {
        PagePool pool = open(exact(4).swapLimit(0).onOutOfMemory(Region::close));
        Handle handle = pool.newHandle();
        stamp(handle, pool.mapAnonymous(4 * PAGE), 0, 4);
        stamp(handle, pool.mapAnonymous(PAGE), 0, 1);

        assertThat(delivered())
                .hasSize(2)
                .endsWith("WARNING the out-of-memory handler closed the anonymous region of 1024 bytes");
    }

    @Test
    void aThreadThatDiesSaysWhy() {
        open(exact(4).reclaimer(_ -> new Reclaimer() {
            @Override
            public int reserve() {
                return 0;
            }

            @Override
            public int directTarget() {
                return 1;
            }

            @Override
            public boolean worksInBackground() {
                return true;
            }

            @Override
            public boolean shouldWake(int freeFrames) {
                return false;
            }

            @Override
            public long step(ReclaimHost host, long nowNanos) {
                throw new IllegalStateException("a bug");
            }
        }));

        Eventually.holds(() -> !lines.isEmpty());
        assertThat(lines).containsExactly("SEVERE the reclaimer thread died, and the pool goes on without it <a bug>");
    }

    @Test
    void aHandleThatIsDroppedWithAPinIsReported() {
        try (PagePool pool = named(exact(4)).open()) {
            pool.newHandle().pinForReading(pool.mapAnonymous(PAGE), 0);

            Eventually.holds(() -> {
                System.gc();
                pool.newHandle().close();
                return !lines.isEmpty();
            });
        }
        assertThat(lines).singleElement().asString().startsWith("WARNING a handle was dropped with 1 open pin;");
    }

    @Test
    void aLoggerThatBlocksHoldsUpNothing() {
        var gate = new Gate();
        whileLogging = gate;
        try {
            PagePool pool = open(exact(4));
            flap(pool, 1);
            gate.awaitArrival();
            flap(pool, 1);
            pool.checkInvariants();
            pool.close();
        } finally {
            gate.open();
        }
        assertThat(delivered()).hasSize(4);
    }

    @Test
    void aLoggerThatThrowsCostsOnlyThatMessage() {
        whileLogging = () -> {
            throw new NoClassDefFoundError("a broken appender");
        };
        flap(open(exact(4)), 2);

        assertThat(delivered()).hasSize(4);
    }

    @Test
    void aSimulationSaysNothing() {
        flap(open(exact(4).steppedBy(() -> 0)), 1);

        assertThat(delivered()).isEmpty();
    }

    private void flap(PagePool pool, int times) {
        Region region = pool.map(store, PAGE);
        Handle handle = pool.newHandle();
        for (int i = 0; i < times; i++) {
            stamp(handle, region, 0, 1);
            store.failAllWrites(true);
            assertThatThrownBy(region::flush).isInstanceOf(StoreException.class);
            store.failAllWrites(false);
            region.flush();
        }
        assertThat(wrongPages(handle, region, 0, 1)).isEmpty();
    }

    private PagePool open(PoolBuilder builder) {
        return pools.open(named(builder));
    }

    private static PoolBuilder named(PoolBuilder builder) {
        return builder.name("logged {0}").set("jmx", "false");
    }

    private static int mostAdmittedSince(long start) {
        return Allowance.BURST + (int) ((System.nanoTime() - start) / Allowance.INTERVAL_NANOS);
    }

    /** All that has been sent so far. */
    private List<String> delivered() {
        var reached = new CompletableFuture<Void>();
        Courier.carry(() -> reached.complete(null));
        reached.join();
        return lines;
    }
}
