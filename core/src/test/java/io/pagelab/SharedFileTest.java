package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.pagelab.error.UnmappedException;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class SharedFileTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final PagePool pool = pools.open(exact(4));
    private final Handle handle = pool.newHandle();
    private final AddressSpace space = pool.newSpace();
    private Path path;
    private Region file;

    @BeforeEach
    void mapAndFill(@TempDir Path folder) {
        path = folder.resolve("data");
        file = pool.mapFile(path, 16 * PAGE);
        stamp(handle, file, 0, 16);
    }

    private long onDisk(int page) throws IOException {
        return ByteBuffer.wrap(Files.readAllBytes(path))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getLong(page * PAGE);
    }

    @Test
    void sharedMappingsHaveOneFrameAndSeeEachOthersWrites() throws IOException {
        Region tail = space.mapShared(file, 12 * PAGE, 4 * PAGE);
        Region last = pool.newSpace().mapShared(tail, 3 * PAGE, PAGE);
        assertThat(Pools.faultsReading(pool, handle, tail, 0, 4)).isZero();
        handle.putLong(last, 0, 1);
        assertThat(handle.getLong(tail, 3 * PAGE)).isOne();
        handle.putLong(file, 15 * PAGE, 2);
        assertThat(handle.getLong(last, 0)).isEqualTo(2);
        last.flush();
        assertThat(onDisk(15)).isEqualTo(2);
    }

    @Test
    void evictionTakesAFrameFromEveryMapping() {
        List<Region> mappings =
                List.of(file, space.mapShared(file, 0, 16 * PAGE), space.mapPrivate(file, 0, 16 * PAGE));
        for (Region mapping : mappings) {
            mappings.forEach(each -> assertThat(wrongPages(handle, each, 0, 3)).isEmpty());
            assertThat(wrongPages(handle, mapping, 0, 16)).isEmpty();
            pool.checkInvariants();
        }
    }

    @Test
    void aPrivateMappingFollowsTheFileUntilItWrites() throws IOException {
        Region own = space.mapPrivate(file, 0, 16 * PAGE);
        handle.getLong(own, 0);
        handle.putLong(file, 0, 1);
        assertThat(handle.getLong(own, 0)).isOne();
        handle.putLong(own, 8, 2);
        handle.putLong(file, 0, 3);
        Region forked = space.fork().regions().getFirst();
        handle.putLong(forked, PAGE, 4);
        assertThat(wrongPages(handle, own, 1, 16)).isEmpty();
        assertThat(List.of(handle.getLong(forked, 0), handle.getLong(forked, 8), handle.getLong(file, 8)))
                .containsExactly(1L, 2L, 0L);
        pool.flush();
        assertThat(List.of(onDisk(0), onDisk(1))).containsExactly(3L, stampOf(1));
    }

    @Test
    void theFileOutlivesItsFirstMappingAndClosesWithItsLast() throws IOException {
        AddressSpace child = pool.fork();
        Region inherited = child.regions().getFirst();
        file.protect(0, 16 * PAGE, Protection.READ_ONLY);
        file.close();
        assertThatExceptionOfType(UnmappedException.class).isThrownBy(() -> handle.getLong(file, 15 * PAGE));
        assertThat(wrongPages(handle, inherited, 0, 16)).isEmpty();
        handle.putLong(inherited, 0, 9);
        pool.checkInvariants();
        child.close();
        assertThat(onDisk(0)).isEqualTo(9);
        assertThat(pool.statistics().residentFrames()).isZero();
        assertThat(handle.getLong(pool.mapFile(path), 0)).isEqualTo(9);
    }

    @Test
    void closingThePoolSavesAFileWhoseFirstMappingIsClosed() throws IOException {
        Region shared = space.mapShared(file, 0, PAGE);
        file.close();
        handle.putLong(shared, 0, 9);
        pool.close();
        assertThat(onDisk(0)).isEqualTo(9);
    }

    @Test
    void onlyTheLastMappingWaitsForAReadPin() {
        Region first = space.mapShared(file, 0, PAGE);
        Region last = space.mapShared(file, 0, PAGE);
        try (PinnedPage pin = handle.pinForReading(first, 0)) {
            first.close();
            file.close();
            assertThatIllegalStateException().isThrownBy(last::close).withMessageContaining("wait for itself");
            assertThat(pin.segment().get(JAVA_LONG, 0)).isEqualTo(handle.getLong(last, 0));
        }
        last.close();
        assertThat(pool.statistics().residentFrames()).isZero();
    }

    @Test
    void closingAMappingSavesWhatAPinStillWrites() throws IOException {
        Region shared = space.mapShared(file, 0, PAGE);
        Task<Void> close;
        try (PinnedPage pin = handle.pinForWriting(shared, 0)) {
            close = Task.run(shared::close).awaitBlocked();
            pin.segment().set(JAVA_LONG, 0, 9);
        }
        close.get();
        assertThat(onDisk(0)).isEqualTo(9);
    }

    @Test
    void onlyAFilesOwnPagesCanBeMappedAgain() {
        for (Region region : List.of(space.mapAnonymous(PAGE), space.mapPrivate(file, 0, PAGE))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> space.mapShared(region, 0, PAGE))
                    .withMessageContaining("cannot be mapped again");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pools.open(exact(1)).newSpace().mapShared(file, 0, PAGE))
                .withMessageContaining("another pool");
    }
}
