package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.pagelab.error.OverlapException;
import io.pagelab.error.ProtectionException;
import io.pagelab.error.UnmappedException;
import io.pagelab.testing.Pools;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AddressSpaceTest {
    private static final long LEAF = 512L * PAGE;

    @RegisterExtension
    final Pools pools = new Pools();

    private final PagePool pool = pools.open(exact(8));
    private final Handle handle = pool.newHandle();
    private final AddressSpace space = pool.newSpace();
    private final Region region = space.mapAnonymousAt(2 * LEAF, 4 * PAGE);

    @BeforeEach
    void fillAndCacheTheTranslation() {
        stamp(handle, region, 0, 4);
        stamp(handle, region, 0, 4);
    }

    @Test
    void protectingSplitsAnAreaAndUndoingItMerges() {
        region.protect(PAGE, 2 * PAGE, Protection.READ_ONLY);
        assertThat(region.areas())
                .containsExactly(
                        new Area(0, PAGE, Protection.READ_WRITE),
                        new Area(PAGE, 2 * PAGE, Protection.READ_ONLY),
                        new Area(3 * PAGE, PAGE, Protection.READ_WRITE));
        handle.putLong(region, 3 * PAGE, 7);
        region.protect(0, 3 * PAGE, Protection.READ_WRITE);
        assertThat(region.areas()).containsExactly(new Area(0, 4 * PAGE, Protection.READ_WRITE));
        handle.putLong(region, PAGE, 7);
        assertThat(wrongPages(handle, region, 0, 4)).containsExactly(1L, 3L);
    }

    @Test
    void noKindOfWriteChangesAReadOnlyPageOrThoseBeforeIt() {
        region.protect(PAGE, PAGE, Protection.READ_ONLY);
        List<Runnable> writes = List.of(
                () -> handle.putLong(region, PAGE, 1),
                () -> handle.putLong(region, PAGE - 4, -1),
                () -> handle.write(region, 0, new byte[2 * PAGE], 0, 2 * PAGE),
                () -> handle.getAndAddLong(region, PAGE, 1),
                () -> handle.compareAndSetLong(region, PAGE, stampOf(1), 1),
                () -> handle.pinForWriting(region, 1));
        for (Runnable write : writes) {
            assertThatExceptionOfType(ProtectionException.class)
                    .isThrownBy(write::run)
                    .withMessageContaining("read-only");
            assertThat(wrongPages(handle, region, 0, 4)).isEmpty();
            assertThat(handle.getInt(region, PAGE - 4)).isZero();
        }
    }

    @Test
    void aHoleFreesItsPagesAndRefusesEveryAccess() {
        region.unmap(PAGE, 2 * PAGE);
        assertThat(pool.statistics().residentFrames()).isEqualTo(2);
        List<Runnable> uses = List.of(
                () -> handle.getLong(region, PAGE),
                () -> handle.putLong(region, 2 * PAGE, 1),
                () -> handle.write(region, 0, new byte[2 * PAGE], 0, 2 * PAGE),
                () -> handle.pinForReading(region, 1),
                () -> region.protect(0, 2 * PAGE, Protection.READ_ONLY));
        for (Runnable use : uses) {
            handle.putLong(region, 0, handle.getLong(region, 0));
            assertThatExceptionOfType(UnmappedException.class).isThrownBy(use::run);
        }
        assertThat(handle.getLong(region, 0)).isEqualTo(stampOf(0));
        assertThat(region.areas()).extracting(Area::offset).containsExactly(0L, 3L * PAGE);
    }

    @Test
    void anOverlapIsRefusedFromEitherSide() {
        for (long address : new long[] {LEAF, 2 * LEAF}) {
            assertThatExceptionOfType(OverlapException.class).isThrownBy(() -> space.mapAnonymousAt(address, LEAF + 1));
        }
        assertThat(space.regions()).containsExactly(region);
        Region before = space.mapAnonymousAt(LEAF, LEAF);
        assertThat(space.regionAt(2 * LEAF - 1)).containsSame(before);
        assertThat(space.regionAt(2 * LEAF + 4 * PAGE)).isEmpty();
        assertThat(space.mapAnonymous(LEAF + 1).address()).isEqualTo(3 * LEAF);
    }

    @Test
    void badRangesAndAddressesNameTheirFault() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> region.unmap(1, PAGE))
                .withMessageContaining("not whole pages");
        assertThatExceptionOfType(IndexOutOfBoundsException.class)
                .isThrownBy(() -> region.protect(PAGE, Long.MAX_VALUE, Protection.READ_ONLY));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> space.mapAnonymousAt(PAGE, PAGE))
                .withMessageContaining("multiple of 0x20000");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> space.mapAnonymousAt(Long.MAX_VALUE & -LEAF, PAGE))
                .withMessageContaining("no room");
    }

    @Test
    void aClosedSpaceRefusesEverythingButClose() {
        space.close();
        space.close();
        stamp(handle, pool.newSpace().mapAnonymousAt(2 * LEAF, PAGE), 0, 1);
        assertThatExceptionOfType(UnmappedException.class).isThrownBy(() -> handle.getLong(region, 0));
        assertThatIllegalStateException().isThrownBy(space::fork).withMessage("the address space is closed");
        assertThatIllegalStateException().isThrownBy(() -> space.mapAnonymous(PAGE));
    }
}
