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
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.IntStream;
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
            Task.run(() -> pool.newHandle().pinForReading(region, 0).close()).get();
            writer = Task.run(() -> pool.newHandle().putLong(region, 0, -1)).awaitBlocked();
            assertThat(Task.call(() -> pool.newHandle().getLong(region, 0)).get())
                    .isZero();
            handle.pinForReading(region, 0).close();
            assertThat(page.segment().get(JAVA_LONG, 0)).isZero();
        }
        writer.get();
        assertThat(handle.getLong(region, 0)).isEqualTo(-1);
    }

    @Test
    void aReadPinThatComesAfterAWriterIsAdmittedBeforeTheWriterGivesUp() {
        // The pin gives way for half of the limit. A stall may use up the other half, and then the limit grows.
        Duration limit = Duration.ofMillis(400);
        while (!admitsAReadPinWhileAWriterWaits(limit)) {
            limit = limit.multipliedBy(4);
            assertThat(limit).isLessThan(Duration.ofMinutes(1));
        }
    }

    private boolean admitsAReadPinWhileAWriterWaits(Duration latchLimit) {
        PagePool impatient = pools.open(exact(2).latchLimit(latchLimit));
        Region pages = impatient.mapAnonymous(PAGE);
        Task<Void> writer;
        try {
            try (PinnedPage _ = impatient.newHandle().pinForReading(pages, 0)) {
                writer = Task.run(() -> impatient.newHandle().putLong(pages, 0, -1))
                        .awaitBlocked();
                Task.run(() -> impatient.newHandle().pinForReading(pages, 0).close())
                        .get();
            }
            writer.get();
            return true;
        } catch (PageBusyException _) {
            return false;
        }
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

    @Test
    void longOverlappingReadPinsDoNotStarveAWriter() {
        whileOthersKeepPinning(8, own -> own.pinForReading(region, 0), () -> {
            for (int i = 0; i < 5; i++) {
                handle.getAndAddLong(region, 0, 1);
            }
        });
        assertThat(handle.getLong(region, 0)).isEqualTo(5);
    }

    @Test
    void aWriterThatPinsAgainAtOnceDoesNotStarveAFlush() {
        var store = new FaultyStore();
        Region file = pool.map(store, PAGE);
        handle.putLong(file, 0, 7);
        whileOthersKeepPinning(1, own -> own.pinForWriting(file, 0), file::flush);
        assertThat(store.durableLong(0)).isEqualTo(7);
    }

    @Test
    void aWriterThatGivesUpNoLongerHoldsReadersBack() {
        PagePool patient = pools.open(exact(2).latchLimit(Duration.ofDays(1)));
        Region pages = patient.mapAnonymous(PAGE);
        Handle own = patient.newHandle();
        try (PinnedPage _ = own.pinForReading(pages, 0)) {
            assertThatIllegalStateException().isThrownBy(() -> own.putLong(pages, 0, 1));
            Task.run(() -> patient.newHandle().pinForReading(pages, 0).close()).get();
        }
    }

    @Test
    void aLeakedWritePinKeepsNeitherOtherRegionsFromBeingSavedNorThePoolFromClosing() {
        PagePool impatient = pools.open(exact(2).latchLimit(BRIEF));
        Region leaky = impatient.map(new FaultyStore(), PAGE);
        var healthy = new FaultyStore();
        impatient.newHandle().putLong(impatient.map(healthy, PAGE), 0, 7);
        Task.run(() -> impatient.newHandle().pinForWriting(leaky, 0)).get();

        assertThatThrownBy(impatient::close).isInstanceOf(PageBusyException.class);
        assertThat(healthy.durableLong(0)).isEqualTo(7);

        assertThatThrownBy(leaky::discard).isInstanceOf(PageBusyException.class);
        impatient.close();
        assertThat(healthy.closed).isTrue();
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

    /** Runs {@code action} while each of some threads pins for tens of milliseconds, again and again, with no gap. */
    private void whileOthersKeepPinning(int threads, Function<Handle, PinnedPage> pin, Runnable action) {
        var pinned = new AtomicLong();
        var done = new AtomicBoolean();
        List<Task<Void>> pinners = IntStream.range(0, threads)
                .mapToObj(index -> Task.run(() -> {
                    Handle own = pool.newHandle();
                    while (!done.get()) {
                        try (PinnedPage _ = pin.apply(own)) {
                            pinned.incrementAndGet();
                            LockSupport.parkNanos((20 + 7L * index) * 1_000_000);
                        }
                    }
                }))
                .toList();
        try {
            while (pinned.get() < 3L * threads) {
                Thread.yield();
            }
            action.run();
        } finally {
            done.set(true);
            pinners.forEach(Task::get);
        }
    }
}
