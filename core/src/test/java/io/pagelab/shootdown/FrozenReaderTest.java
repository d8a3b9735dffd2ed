package io.pagelab.shootdown;

import static io.pagelab.testing.Pools.PAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.access.Accessor;
import io.pagelab.config.Config;
import io.pagelab.design.PlainDesign;
import io.pagelab.error.UnmappedException;
import io.pagelab.policy.Clock;
import io.pagelab.pool.Engine;
import io.pagelab.pool.Settings;
import io.pagelab.reclaim.Demand;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import io.pagelab.space.Space;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Task;
import io.pagelab.worker.Counter;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A thread stops in the middle of a real read: it has the page's entry, and is about to load from the frame. */
class FrozenReaderTest {
    private static final int FRAMES = 2;
    private static final byte OWN = 1;
    private static final Duration FOR_EVER = Duration.ofHours(1);

    private final SpiedMemory memory = new SpiedMemory();
    private final Gate gate = new Gate();
    private Engine engine;
    private Mapping region;

    @AfterEach
    void close() {
        gate.open();
        if (!engine.parts().spaces().isClosed()) {
            engine.checkInvariants();
        }
        engine.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void inLazyModeItDelaysNoEvictionAndStillReadsItsOwnPage(boolean bulk) {
        open(TlbMode.LAZY, FOR_EVER);
        Task<Byte> reader = freezeReading(region, bulk);

        reuseEveryFrame();

        assertThat(engine.parts().workers().totals().get(Counter.EVICTIONS)).isGreaterThanOrEqualTo(FRAMES);
        assertThat(thaw(reader)).isEqualTo(OWN);
        assertThat(counts()).isEqualTo(new Shootdowns.Counts(0, 0, 0, 0, 0));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void inLazyModeItDelaysNoProtectForkOrUnmapAndIsThenRefused(boolean bulk) {
        open(TlbMode.LAZY, FOR_EVER);
        Task<Byte> reader = freezeReading(region, bulk);

        protect();
        engine.regions().close(fork());
        unmap();
        reuseEveryFrame();

        assertThatThrownBy(() -> thaw(reader)).isInstanceOf(UnmappedException.class);
    }

    static Stream<Arguments> aShootdownWaitsForIt() {
        return Stream.of(TlbMode.EAGER, TlbMode.BATCHED)
                .flatMap(mode -> Stream.of(
                        Arguments.of(mode, false, change("fault", FrozenReaderTest::reuseEveryFrame)),
                        Arguments.of(mode, true, change("fault", FrozenReaderTest::reuseEveryFrame)),
                        Arguments.of(mode, false, change("reclaim", FrozenReaderTest::reclaim)),
                        Arguments.of(mode, false, change("protect", FrozenReaderTest::protect)),
                        Arguments.of(mode, false, change("fork", FrozenReaderTest::fork))));
    }

    @ParameterizedTest
    @MethodSource
    void aShootdownWaitsForIt(TlbMode mode, boolean bulk, Consumer<FrozenReaderTest> change) {
        open(mode, FOR_EVER);

        assertWaitsForReaderOf(region, bulk, () -> change.accept(this));
    }

    @Test
    void anEagerUnmapWaitsForIt() {
        open(TlbMode.EAGER, FOR_EVER);
        Task<Byte> reader = freezeReading(region, false);

        Task<Void> unmapper = Task.run(this::unmap).awaitBlocked();

        assertThatThrownBy(() -> thaw(reader)).isInstanceOf(UnmappedException.class);
        unmapper.get();
    }

    @Test
    void noGatheredFrameIsFreeBeforeTheShootdownEnds() {
        open(TlbMode.BATCHED, FOR_EVER);
        Task<Byte> reader = freezeReading(region, false);

        Task<Void> reclaimer = Task.run(this::reclaim).awaitBlocked();

        assertThat(engine.parts().workers().totals().get(Counter.EVICTIONS)).isOne();
        assertThat(engine.parts().workers().freeFrames(engine.parts().frames().home()))
                .isEqualTo(FRAMES - 1);
        assertThat(thaw(reader)).isEqualTo(OWN);
        reclaimer.get();
    }

    @Test
    void evictingASharedFrameWaitsForItInTheChild() {
        open(TlbMode.BATCHED, FOR_EVER);

        assertWaitsForReaderOf(fork().mappings().getFirst(), false, this::reclaim);
    }

    @Test
    void evictingAFilesFrameWaitsForItInAnotherMapping() {
        open(TlbMode.BATCHED, FOR_EVER);
        Mapping file = engine.regions().map(PAGE, new FaultyStore());
        engine.newAccessor().store(file, 0, 1, OWN);
        Mapping again = engine.regions().mapAgain(engine.parts().spaces().newSpace(), file, 0, PAGE, false);

        assertWaitsForReaderOf(again, false, this::reclaim);
    }

    @Test
    void aCopyOnWriteWaitsForItBeforeTheOldFrameIsLeftToOthers() {
        open(TlbMode.EAGER, FOR_EVER);
        fork();

        assertWaitsForReaderOf(region, false, () -> engine.newAccessor().store(region, 1, 1, 7));
    }

    @Test
    void nothingInAnotherSpaceWaitsForIt() {
        open(TlbMode.EAGER, FOR_EVER);
        Task<Byte> reader = freezeReading(region, false);

        Space other = engine.parts().spaces().newSpace();
        engine.newAccessor().store(engine.regions().mapAnonymous(other, 0, PAGE, PAGE), 0, 1, 7);
        engine.regions().close(other);

        assertThat(counts().shootdowns()).isPositive();
        assertThat(counts().waits()).isZero();
        assertThat(thaw(reader)).isEqualTo(OWN);
    }

    @Test
    void aWaitEndsAtTheLatchLimitAndTheReadIsRightAnyway() {
        open(TlbMode.EAGER, Duration.ofMillis(1));
        Task<Byte> reader = freezeReading(region, false);

        reuseEveryFrame();

        assertThat(counts().timeouts()).isPositive().isEqualTo(counts().waits());
        assertThat(counts().waitedNanos()).isGreaterThanOrEqualTo(1_000_000);
        assertThat(thaw(reader)).isEqualTo(OWN);
    }

    @Test
    void closingThePoolEndsTheWait() {
        open(TlbMode.EAGER, FOR_EVER);
        Task<Byte> reader = freezeReading(region, false);
        Task<Void> protector = Task.run(this::protect).awaitBlocked();

        engine.close();

        protector.get();
        assertThatThrownBy(() -> thaw(reader)).isInstanceOf(IllegalStateException.class);
    }

    private void open(TlbMode mode, Duration latchLimit) {
        var settings = new Settings(
                new Settings.Geometry(FRAMES, Integer.numberOfTrailingZeros(PAGE), 3, 2),
                view -> new Clock(view, true),
                new PlainDesign(new Demand(), 0),
                _ -> new FaultyStore(),
                100,
                new Settings.Pressure(FOR_EVER),
                latchLimit,
                () -> 0,
                Config.EMPTY.with(TlbSettings.MODE, mode));
        engine = Engine.open(settings, memory);
        region = engine.regions().map(PAGE, null);
        engine.newAccessor().store(region, 0, 1, OWN);
    }

    private void assertWaitsForReaderOf(Mapping mapping, boolean bulk, Runnable change) {
        Task<Byte> reader = freezeReading(mapping, bulk);

        Task<Void> changer = Task.run(change).awaitBlocked();

        assertThat(counts().waits()).isOne();
        assertThat(thaw(reader)).isEqualTo(OWN);
        changer.get();
        assertThat(counts().timeouts()).isZero();
    }

    private Task<Byte> freezeReading(Mapping mapping, boolean bulk) {
        Accessor accessor = engine.newAccessor();
        accessor.load(mapping, 0, 1);
        accessor.load(mapping, 0, 1); // With the line filled, the entry is the first word that a read looks at.
        memory.afterVolatileRead = gate;
        Task<Byte> reader = Task.call(() -> {
            if (!bulk) {
                return (byte) accessor.load(mapping, 0, 1);
            }
            byte[] into = new byte[1];
            accessor.read(mapping, 0, into, 0, 1);
            return into[0];
        });
        gate.awaitArrival();
        return reader;
    }

    private byte thaw(Task<Byte> reader) {
        assertThat(gate.isPassed()).isFalse();
        gate.open();
        return reader.get();
    }

    private void reuseEveryFrame() {
        Mapping other = engine.regions().map(3 * FRAMES * PAGE, null);
        Accessor accessor = engine.newAccessor();
        for (long offset = 0; offset < other.size(); offset += PAGE) {
            accessor.store(other, offset, 1, OWN + 1);
        }
    }

    private void reclaim() {
        engine.parts().evictors().newScan(engine.parts().workers().open()).reclaim(FRAMES, 2, 0);
    }

    private void protect() {
        engine.regions().setRights(region, 0, PAGE, Rights.READ);
    }

    private Space fork() {
        return engine.fork(region.space());
    }

    private void unmap() {
        engine.regions().unmap(region, false);
    }

    private Shootdowns.Counts counts() {
        return engine.parts().spaces().shootdowns().counts();
    }

    private static Named<Consumer<FrozenReaderTest>> change(String name, Consumer<FrozenReaderTest> change) {
        return Named.of(name, change);
    }
}
