package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.pagelab.error.StoreException;
import io.pagelab.testing.ChildJvm;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class FileRegionTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @TempDir
    static Path folders;

    private final PagePool pool = pools.open(exact(4));
    private final Handle handle = pool.newHandle();
    private Path folder;
    private Path file;

    @BeforeEach
    void nameTheFile() throws IOException {
        folder = Files.createTempDirectory(folders, "with space");
        file = folder.resolve("data.pages");
    }

    @Test
    void theFileHoldsExactlyTheRegionsBytes() throws IOException {
        byte[] bytes = new byte[20 * PAGE + 5];
        new SplittableRandom(2).nextBytes(bytes);
        Region region = pool.mapFile(file, bytes.length);
        handle.write(region, 0, bytes, 0, bytes.length);
        region.flush();
        assertThat(Files.readAllBytes(file)).isEqualTo(bytes);
        assertThat(pool.statistics().swappedPages()).isZero();
    }

    @Test
    void closingTheRegionOrThePoolSavesItForTheNextOne() {
        try (Region region = pool.mapFile(file, 20 * PAGE)) {
            stamp(handle, region, 0, 10);
        }
        stamp(handle, pool.mapFile(file), 10, 20);
        pool.close();

        PagePool next = pools.open(exact(4));
        Region region = next.mapFile(file);
        assertThat(region.pages()).isEqualTo(20);
        assertThat(wrongPages(next.newHandle(), region, 0, 20)).isEmpty();
    }

    @Test
    void aLongerFileKeepsItsTailAndAShorterOneItsHead() throws IOException {
        Files.writeString(file, "0123456789abcdef");
        try (Region region = pool.mapFile(file, 4)) {
            handle.putByte(region, 0, (byte) 'X');
        }
        assertThat(file).hasContent("X123456789abcdef");
        try (Region region = pool.mapFile(file, 3 * PAGE)) {
            assertThat(handle.getByte(region, 15)).isEqualTo((byte) 'f');
            assertThat(handle.getLong(region, 3 * PAGE - 8)).isZero();
        }
    }

    @Test
    void aSecondFlushWritesOnlyWhatChangedSince() {
        Region region = pool.mapFile(file, 4 * PAGE);
        stamp(handle, region, 0, 4);
        pool.flush();
        stamp(handle, region, 0, 1);
        pool.flush();
        assertThat(pool.statistics().writeBacks()).isEqualTo(5);
    }

    @Test
    void discardDropsUnsavedWrites() throws IOException {
        Region region = pool.mapFile(file, PAGE);
        handle.putLong(region, 0, -1);
        region.discard();
        assertThat(Files.readAllBytes(file)).containsOnly(0);
    }

    @Test
    void aFileThatCannotBeMappedIsNamedWithTheCause() throws IOException {
        assertRefused(() -> pool.mapFile(file), "data.pages: no such file");
        assertRefused(() -> pool.mapFile(folder.resolve("a/b"), 1), "no such file or folder");
        assertRefused(() -> pool.mapFile(folder, 1), "directory");
        assertThatIllegalArgumentException().isThrownBy(() -> pool.mapFile(file, 0));
        assertThat(file).doesNotExist();

        Files.createFile(file);
        assertRefused(() -> pool.mapFile(file), "it is empty");
        pool.mapFile(file, PAGE);
        assertRefused(() -> pools.open(exact(1)).mapFile(file), "already mapped");
    }

    @Test
    void theFileStaysLockedAfterASecondMapAndAfterInterrupts() throws Exception {
        Region region = pool.mapFile(file, 64 * PAGE);
        assertRefused(() -> pool.mapFile(file), "already mapped");
        assertThat(isLockedForOtherProcesses()).isTrue();

        Task<Void> victim = Task.run(() -> {
            for (int lap = 0; lap < 20_000; lap++) {
                Thread.interrupted();
                stamp(handle, region, lap % 64, lap % 64 + 1);
            }
        });
        while (victim.thread.isAlive()) {
            victim.thread.interrupt();
        }
        victim.get();
        region.flush();
        assertThat(isLockedForOtherProcesses()).isTrue();

        region.close();
        assertThat(isLockedForOtherProcesses()).isFalse();
    }

    @Test
    void aFileTruncatedBehindThePoolsBackIsAnErrorNotZeros() throws IOException {
        Region region = pool.mapFile(file, 8 * PAGE);
        Files.write(file, new byte[PAGE]);
        assertRefused(() -> handle.getLong(region, 5 * PAGE), "truncated");
    }

    @Test
    void aReallyFullDeviceLosesNothing() {
        Path full = Path.of("/dev/full");
        assumeTrue(Files.isWritable(full), "this system has no /dev/full");
        Region region = pool.mapFile(full, 10 * PAGE);
        stamp(handle, region, 0, 4);

        assertRefused(() -> handle.putLong(region, 4 * PAGE, 1), "/dev/full");
        assertRefused(region::flush, "/dev/full");
        assertRefused(pool::close, "/dev/full");

        assertThat(wrongPages(handle, region, 0, 4)).isEmpty();
        region.discard();
    }

    @Test
    void theSwapFileLeavesNothingBehind() {
        PagePool swapping = pools.open(exact(2).store("file").swapDirectory(folder));
        Region region = swapping.mapAnonymous(50 * PAGE);
        Handle own = swapping.newHandle();
        stamp(own, region, 0, 50);
        assertThat(wrongPages(own, region, 0, 50)).isEmpty();
        swapping.close();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void interruptsOfAFaultingThreadHarmNobody() {
        Region region = pool.mapFile(file, 64 * PAGE);
        Task<Boolean> victim = Task.call(() -> {
            Handle own = pool.newHandle();
            for (int lap = 0; lap < 300; lap++) {
                Thread.interrupted(); // So that the next one can strike inside a system call.
                stamp(own, region, 0, 32);
            }
            Thread.currentThread().interrupt();
            stamp(own, region, 0, 32);
            region.flush();
            return Thread.interrupted();
        });
        while (victim.thread.isAlive()) {
            victim.thread.interrupt();
            stamp(handle, region, 32, 64);
        }
        assertThat(victim.get()).as("the flag is kept").isTrue();
        stamp(handle, region, 32, 64);
        region.close();
        assertThat(wrongPages(handle, pool.mapFile(file), 0, 64)).isEmpty();
    }

    private boolean isLockedForOtherProcesses() throws Exception {
        return ChildJvm.run(LockProbe.class, file.toString()).equals("locked");
    }

    static final class LockProbe {
        public static void main(String[] arguments) throws IOException {
            try (var channel = FileChannel.open(Path.of(arguments[0]), StandardOpenOption.WRITE)) {
                System.out.println(channel.tryLock() == null ? "locked" : "free");
            }
        }
    }

    private static void assertRefused(Runnable action, String cause) {
        assertThatThrownBy(action::run).isInstanceOf(StoreException.class).hasMessageContaining(cause);
    }
}
