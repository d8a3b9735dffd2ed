package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.error.PageBusyException;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PinTest {
    private static final Duration BRIEF = Duration.ofMillis(30);

    @RegisterExtension
    final Pools pools = new Pools();

    private final PagePool pool = pools.open(exact(2));
    private final Region region = pool.mapAnonymous(10 * PAGE - 16);
    private final Handle handle = pool.newHandle();

    @Test
    void aWritePinIsTheFrameItselfAndItsChangesSurviveEviction() {
        try (PinnedPage page = handle.pinForWriting(region, 3)) {
            page.segment().set(JAVA_LONG.withOrder(ByteOrder.LITTLE_ENDIAN), 8, 42);
        }
        faultsReading(pool, handle, region, 4, 9);
        assertThat(handle.getLong(region, 3 * PAGE + 8)).isEqualTo(42);
    }

    @Test
    void aViewIsBoundedByThePageAndTheRegionAndReadOnlyIfAskedFor() {
        try (PinnedPage first = handle.pinForReading(region, 0);
                PinnedPage last = handle.pinForWriting(region, 9)) {
            assertThat(first.segment().byteSize()).isEqualTo(PAGE);
            assertThat(first.segment().isReadOnly()).isTrue();
            assertThat(last.segment().byteSize()).isEqualTo(PAGE - 16);
        }
    }

    @Test
    void closingTwiceReleasesOnce() {
        PinnedPage kept = handle.pinForReading(region, 0);
        PinnedPage closed = handle.pinForReading(region, 0);
        closed.close();
        closed.close();
        assertThatIllegalStateException().isThrownBy(closed::segment);
        pool.checkInvariants();
        kept.close();
    }

    @Test
    void aReadPinAdmitsReadersAndHoldsWritersOff() {
        Task<Void> writer;
        try (PinnedPage page = handle.pinForReading(region, 0)) {
            writer = Task.run(() -> pool.newHandle().putLong(region, 0, -1)).awaitBlocked();
            assertThat(Task.call(() -> pool.newHandle().getLong(region, 0)).get())
                    .isZero();
            Task.run(() -> pool.newHandle().pinForReading(region, 0).close()).get();
            handle.pinForReading(region, 0).close();
            assertThat(page.segment().get(JAVA_LONG, 0)).isZero();
        }
        writer.get();
        assertThat(handle.getLong(region, 0)).isEqualTo(-1);
    }

    @Test
    void aWritePinHoldsReadersOffUntilItIsWhole() {
        Task<Long> reader;
        try (PinnedPage page = handle.pinForWriting(region, 0)) {
            page.segment().set(JAVA_LONG, 0, 1);
            reader = Task.call(() -> pool.newHandle().getLong(region, 0)).awaitBlocked();
            page.segment().set(JAVA_LONG, 0, -1);
        }
        assertThat(reader.get()).isEqualTo(-1);
    }

    /** Each reader lets go only once another has pinned, or has been seen to hold back. */
    @Test
    void overlappingReadPinsDoNotStarveAWriter() {
        var pinned = new AtomicLong();
        var done = new AtomicBoolean();
        Runnable reading = () -> {
            Handle own = pool.newHandle();
            while (!done.get()) {
                try (PinnedPage _ = own.pinForReading(region, 0)) {
                    long turn = pinned.incrementAndGet();
                    long giveUp = System.nanoTime() + 1_000_000;
                    while (pinned.get() == turn && System.nanoTime() < giveUp) {
                        Thread.yield();
                    }
                }
            }
        };
        List<Task<Void>> readers = List.of(Task.run(reading), Task.run(reading), Task.run(reading));
        try {
            while (pinned.get() < 100) {
                Thread.yield();
            }
            for (int i = 0; i < 20; i++) {
                handle.getAndAddLong(region, 0, 1);
            }
        } finally {
            done.set(true);
            readers.forEach(Task::get);
        }
        assertThat(handle.getLong(region, 0)).isEqualTo(20);
    }

    @Test
    void waitingForOnesOwnPinIsAnErrorNotAHang() {
        Region file = pool.map(new FaultyStore(), PAGE);
        Handle second = pool.newHandle();
        try (PinnedPage _ = handle.pinForWriting(file, 0);
                PinnedPage _ = handle.pinForReading(region, 0)) {
            List<Runnable> deadlocks = List.of(
                    () -> handle.getLong(file, 0),
                    () -> handle.putLong(region, 0, 1),
                    () -> second.pinForReading(file, 0),
                    file::flush,
                    region::close,
                    pool::close);
            deadlocks.forEach(call -> assertThatIllegalStateException()
                    .isThrownBy(call::run)
                    .withMessageContaining("would wait for itself"));
            assertThat(handle.getLong(region, 0)).as("still mapped and open").isZero();
        }
    }

    @Test
    void aForgottenPinEndsOthersWaitsAtTheLatchLimit() {
        PagePool impatient = pools.open(exact(2).latchLimit(BRIEF));
        Region pages = impatient.mapAnonymous(PAGE);
        Handle forgetful = impatient.newHandle();
        Task.run(() -> forgetful.pinForWriting(pages, 0)).get();

        Handle other = impatient.newHandle();
        assertThatThrownBy(() -> other.getLong(pages, 0))
                .isInstanceOf(PageBusyException.class)
                .hasMessageContaining("page 0");
        assertThatThrownBy(pages::close).isInstanceOf(PageBusyException.class);

        forgetful.close(); // Its thread has ended, so this may release its pins.
        assertThat(other.getLong(pages, 0)).isZero();
    }

    @Test
    void closingAHandleReleasesItsPins() {
        PinnedPage page = handle.pinForWriting(region, 0);
        handle.close();
        assertThatIllegalStateException().isThrownBy(page::segment);
        page.close();
        assertThat(pool.newHandle().getLong(region, 0)).isZero();
    }

    @Test
    void onlyTheOwnerMayCloseAPin() {
        try (PinnedPage page = handle.pinForReading(region, 0)) {
            assertThatThrownBy(() -> Task.run(page::close).get()).isInstanceOf(WrongThreadException.class);
        }
    }

    @Test
    void unmapWaitsForPins() {
        Task<Void> unmap;
        try (PinnedPage page = handle.pinForReading(region, 0)) {
            unmap = Task.run(region::close).awaitBlocked();
            assertThat(page.segment().get(JAVA_LONG, 0)).isZero();
            assertThat(pool.statistics().residentFrames()).isOne();
        }
        unmap.get();
        assertThat(pool.statistics().residentFrames()).isZero();
    }

    @Test
    void aFaultThatWaitsForAFrameGetsTheFirstToBeUnpinned() {
        try (PinnedPage _ = handle.pinForReading(region, 0)) {
            PinnedPage second = handle.pinForReading(region, 1);
            Task<Long> fault =
                    Task.call(() -> pool.newHandle().getLong(region, 2 * PAGE)).awaitBlocked();
            second.close();
            assertThat(fault.get()).isZero();
        }
    }
}
