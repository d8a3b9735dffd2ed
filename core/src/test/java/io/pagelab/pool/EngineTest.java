package io.pagelab.pool;

import static io.pagelab.testing.Pools.PAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.pagelab.access.AccessParts;
import io.pagelab.access.Accessor;
import io.pagelab.config.Config;
import io.pagelab.design.PlainDesign;
import io.pagelab.memory.NativeMemory;
import io.pagelab.policy.Clock;
import io.pagelab.reclaim.Demand;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entry;
import io.pagelab.testing.FaultyStore;
import io.pagelab.worker.Counter;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class EngineTest {
    private final Engine engine = Engine.open(
            new Settings(
                    new Settings.Geometry(4, 8, 3, 2),
                    view -> new Clock(view, true),
                    new PlainDesign(new Demand(), 0),
                    _ -> new FaultyStore(),
                    100,
                    new Settings.Pressure(Duration.ofSeconds(1)),
                    Duration.ofSeconds(1),
                    () -> 0,
                    Config.EMPTY),
            new NativeMemory());
    private final Mapping region = engine.regions().map(10 * PAGE, null);

    @AfterEach
    void close() {
        engine.close();
    }

    /** Frame 0 is resident, and the others are on the free list. */
    static Stream<Arguments> theCheckerNotices() {
        return Stream.of(
                damage(
                        "does not match the open pins",
                        pool -> pool.frames().words().tryPin(0)),
                damage(
                        "does not match the open pins",
                        pool -> pool.frames().words().tryLock(0)),
                damage(
                        "frame 0 is on a free list",
                        pool -> pool.workers().open().give(0)),
                damage(
                        "frame 1 is neither",
                        pool -> pool.workers()
                                .open()
                                .batch(pool.frames().home())
                                .refill(0)),
                damage("is on a free list", pool -> pool.frames().words().claim(1)),
                damage("does not match the word", pool -> {
                    var words = pool.frames().words();
                    words.unlock(0, words.afterWrite(words.tryLock(0)));
                }),
                damage("bound to another page", pool -> pool.frames().owners().bind(0, 0, 5, 0, -1)),
                damage("1 swap slots are taken", pool -> pool.swap().write(ByteBuffer.allocate(PAGE))),
                damage("is marked free", pool -> pool.frames().owners().setSlot(0, 3)),
                damage("2 holds", pool -> pool.spaces().home().pageTable().holdLeaf(0, Entry.EMPTY)),
                damage(
                        "in transit",
                        pool -> pool.spaces()
                                .tables()
                                .entries()
                                .setRelease(pool.frames().owners().entryId(0) + 1, Entry.IN_TRANSIT)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void theCheckerNotices(String message, Consumer<AccessParts> damage) {
        engine.newAccessor().store(region, 0, Long.BYTES, 1);
        engine.checkInvariants();
        damage.accept(engine.parts());
        assertThatIllegalStateException().isThrownBy(engine::checkInvariants).withMessageContaining(message);
    }

    @Test
    void aClosedSpaceKeepsNoRegionAlive() {
        engine.close();
        assertThat(engine.parts().spaces().mappings()).isEmpty();
        assertThatIllegalStateException()
                .isThrownBy(() -> engine.parts().spaces().mapping(region.id()))
                .withMessage("the pool is closed");
    }

    @Test
    void anAbandonedHandleIsRetiredAndItsCountsKept() {
        int before = engine.parts().workers().live().size();
        engine.newAccessor().load(region, 0, Long.BYTES);
        while (engine.parts().workers().live().size() > before
                && !Thread.currentThread().isInterrupted()) {
            System.gc();
            Accessor next = engine.newAccessor();
            next.close();
        }
        assertThat(engine.parts().workers().totals().get(Counter.FAULTS)).isOne();
        engine.checkInvariants();
    }

    private static Arguments damage(String message, Consumer<AccessParts> damage) {
        return Arguments.of(message, damage);
    }
}
