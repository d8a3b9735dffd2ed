package io.pagelab.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.sun.management.ThreadMXBean;
import io.pagelab.spi.Store;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What each way of reaching a file adds to the contract of every store. */
@ParameterizedClass
@EnumSource(FileAccess.class)
class FileStoreTest {
    private static final int SIZE = 4096;

    @Parameter
    FileAccess access;

    @TempDir
    Path folder;

    private final ByteBuffer page = ByteBuffer.allocateDirect(SIZE);

    @Test
    void pagesGibibytesApartKeepTheirPlaces() throws IOException {
        long[] pages = {0, (1 << 18) - 1, 1 << 18, 1 << 19, (1 << 20) + 1};
        try (Store file = open("far", 5L << 30);
                Store scratch = FileStore.scratch(folder, SIZE, access)) {
            for (Store store : new Store[] {file, scratch}) {
                for (long index : pages) {
                    store.write(index, page.clear().putLong(SIZE - 8, ~index));
                }
                store.sync();
                for (long index : pages) {
                    store.read(index, page.clear());
                    assertThat(page.getLong(SIZE - 8)).isEqualTo(~index);
                }
            }
        }
    }

    @Test
    void aLastPartOfAPageIsPaddedWithZerosAndDoesNotLengthenTheFile() throws IOException {
        try (Store store = open("odd", SIZE + 4)) {
            store.write(1, page.putLong(0, -1));
            store.read(1, page.clear());
            assertThat(page.clear().getLong(0)).isEqualTo(-1L << 32);
        }
        assertThat(folder.resolve("odd")).hasSize(SIZE + 4);
    }

    @Test
    void aRunGoesBetweenScatteredMemoryAndConsecutivePages() throws IOException {
        ByteBuffer memory = ByteBuffer.allocateDirect(8 * SIZE);
        var run = new PageRun();
        for (int place : new int[] {3, 6, 0, 4}) {
            run.add(memory.limit((place + 1) * SIZE).position(place * SIZE).putLong(place * SIZE, place + 100));
        }
        try (FileStore store = open("run", 32 * SIZE)) {
            store.writeAll(10, run, 1, 4);
            store.read(11, page);
            assertThat(page.getLong(0)).isEqualTo(100);
            store.readAll(10, run, 0, 4);
            assertThat(IntStream.range(0, 8).mapToLong(place -> memory.clear().getLong(place * SIZE)))
                    .containsExactly(104L, 0L, 0L, 106L, 0L, 0L, 100L, 0L);
            cut("run", 16 * SIZE);
            assertThatIOException().isThrownBy(() -> store.readAll(14, run, 0, 4));
        }
    }

    @Test
    void aPageThatWasCutOffIsAnError() throws IOException {
        try (Store store = open("cut", 64 * SIZE)) {
            cut("cut", SIZE);
            assertThatIOException().isThrownBy(() -> store.read(40, page)).withMessageContaining("truncated");
        }
    }

    /** The system gives a closed descriptor's number to the next file that is opened. */
    @Test
    void aWriteThatRacesWithCloseNeverReachesAnotherFile() throws Exception {
        page.putLong(0, -1);
        for (int round = 0; round < 20; round++) {
            Store store = open("first", SIZE);
            var writing = new CountDownLatch(1);
            Task<Exception> writer = Task.call(() -> {
                try {
                    while (true) {
                        store.write(0, page.clear());
                        writing.countDown();
                    }
                } catch (IOException | IllegalStateException closed) {
                    return closed;
                }
            });
            writing.await();
            store.close();
            try (Store _ = open("second", SIZE)) {
                assertThat(writer.get()).isNotNull();
            }
            assertThat(Files.readAllBytes(folder.resolve("second"))).containsOnly(0);
        }
    }

    /** A page from the heap goes through another descriptor than one from a frame. */
    @Test
    void aFileThatIsReplacedWhileItIsOpenedIsNeverHalfOfEach() throws IOException {
        open("moving", SIZE).close();
        Task<Boolean> replacer = Task.call(() -> {
            for (int turn = 0; turn < 1000; turn++) {
                Path kept = Files.createFile(folder.resolve("kept" + turn)); // So that no file's number is reused.
                Path next = Files.createLink(folder.resolve("next"), kept);
                Files.move(next, folder.resolve("moving"), StandardCopyOption.ATOMIC_MOVE);
            }
            return true;
        });
        try {
            for (long stamp = 1; stamp == 1 || replacer.thread.isAlive(); stamp++) {
                try (Store store = open("moving", SIZE)) {
                    ByteBuffer onHeap = ByteBuffer.allocate(SIZE);
                    store.write(0, page.clear().putLong(0, stamp));
                    store.read(0, onHeap);
                    assertThat(onHeap.getLong(0)).isEqualTo(stamp);
                } catch (IOException refused) {
                    assertThat(refused).hasMessageContaining("replaced");
                }
            }
        } finally {
            replacer.get();
        }
    }

    @Test
    void transfersAllocateNothing() throws IOException {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        try (Store store = FileStore.scratch(folder, SIZE, access)) {
            for (int round = 0; round < 200 && least > 0; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int index = 0; index < 1000; index++) {
                    store.write(index % 8, page.clear());
                    store.read(index % 8, page.clear());
                }
                least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            }
        }
        assertThat(least).isZero();
    }

    private void cut(String name, long length) throws IOException {
        try (var other = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
            other.setLength(length);
        }
    }

    private FileStore open(String name, long size) throws IOException {
        return FileStore.open(folder.resolve(name), size, SIZE, access);
    }
}
