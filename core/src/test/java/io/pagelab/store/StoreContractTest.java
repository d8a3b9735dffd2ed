package io.pagelab.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.redis.RedisServers;
import io.pagelab.spi.Store;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What the pool relies on in every {@link Store}. */
@ParameterizedClass
@ValueSource(
        strings = {
            "file",
            "channel file",
            "mapped file",
            "scratch",
            "channel scratch",
            "mapped scratch",
            "memory",
            "redis"
        })
class StoreContractTest {
    private static final int SIZE = 4096;
    private static final int PAGES = 1000;

    @Parameter
    String kind;

    @TempDir
    Path folder;

    @RegisterExtension
    final RedisServers servers = new RedisServers();

    private final Memory memory = new NativeMemory();
    private Store store;

    @BeforeEach
    void open() throws IOException {
        store = switch (kind) {
            case "file" -> file(FileAccess.DIRECT);
            case "channel file" -> file(FileAccess.CHANNEL);
            case "mapped file" -> file(FileAccess.MAPPING);
            case "scratch" -> FileStore.scratch(folder, SIZE, FileAccess.DIRECT);
            case "channel scratch" -> FileStore.scratch(folder, SIZE, FileAccess.CHANNEL);
            case "mapped scratch" -> FileStore.scratch(folder, SIZE, FileAccess.MAPPING);
            case "redis" -> servers.start().openStore(SIZE, memory);
            default -> new MemoryStore(memory, SIZE, PAGES);
        };
    }

    @AfterEach
    void close() throws IOException {
        try (memory) {
            if (store != null) {
                store.close();
            }
        }
    }

    @Test
    void aPageReadsAsLastWritten() throws IOException {
        store.write(PAGES - 1, page(1));
        store.write(0, page(2));
        store.write(PAGES - 1, page(3));
        store.sync();
        assertThat(read(0)).isEqualTo(page(2));
        assertThat(read(PAGES - 1)).isEqualTo(page(3));
    }

    @Test
    void onlyTheBytesBetweenPositionAndLimitAreTouched() throws IOException {
        ByteBuffer window = memory.pages(3 * SIZE).asByteBuffer().put(SIZE, page(5), 0, SIZE);
        store.write(5, window.duplicate().position(SIZE).limit(2 * SIZE));
        ByteBuffer other = memory.pages(3 * SIZE).asByteBuffer();
        store.read(5, other.duplicate().position(SIZE).limit(2 * SIZE));
        assertThat(other).isEqualTo(window);
    }

    @Test
    void threadsOnDifferentPagesDoNotMeetEvenWhenInterrupted() throws IOException {
        List<Task<Boolean>> threads = IntStream.range(0, 4)
                .mapToObj(first -> Task.call(() -> {
                    for (int index = first; index < PAGES; index += 4) {
                        Thread.interrupted();
                        store.write(index, page(index));
                    }
                    Thread.currentThread().interrupt();
                    store.sync();
                    return read(first).equals(page(first)) && Thread.interrupted();
                }))
                .toList();
        while (threads.getFirst().thread.isAlive()) {
            threads.getFirst().thread.interrupt();
            Thread.yield();
        }
        assertThat(threads).allMatch(Task::get);
        for (int index = 0; index < PAGES; index++) {
            assertThat(read(index)).isEqualTo(page(index));
        }
    }

    @Test
    void itHasANameForErrorMessages() {
        assertThat(store.toString()).startsWith("the ");
    }

    private Store file(FileAccess access) throws IOException {
        return FileStore.open(folder.resolve("pages"), (long) PAGES * SIZE, SIZE, access);
    }

    private ByteBuffer read(long page) throws IOException {
        ByteBuffer into = buffer(page);
        store.read(page, into);
        return into.clear();
    }

    private static ByteBuffer page(long seed) {
        byte[] bytes = new byte[SIZE];
        new SplittableRandom(seed).nextBytes(bytes);
        return buffer(seed).put(0, bytes);
    }

    /** Frames are native, but a store is given buffers on the heap too. */
    private static ByteBuffer buffer(long number) {
        return number % 3 == 0 ? ByteBuffer.allocate(SIZE) : ByteBuffer.allocateDirect(SIZE);
    }
}
