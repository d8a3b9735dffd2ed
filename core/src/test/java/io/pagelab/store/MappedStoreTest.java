package io.pagelab.store;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.error.StoreException;
import io.pagelab.spi.Store;
import io.pagelab.testing.Pools;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class MappedStoreTest {
    /** Beyond the first page of any system. */
    private static final int FAR = (1 << 17) / PAGE;

    @RegisterExtension
    final Pools pools = new Pools();

    @TempDir
    static Path folder;

    @Test
    void aFileThatWasWrittenThroughItsMappingIsTheSameFile() {
        Path file = folder.resolve("same");
        PagePool mapped = pools.open(exact(4).store("mapped"));
        stamp(mapped.newHandle(), mapped.mapFile(file, 40 * PAGE), 0, 40);
        mapped.close();
        PagePool plain = pools.open(exact(4));
        assertThat(wrongPages(plain.newHandle(), plain.mapFile(file), 0, 40)).isEmpty();
    }

    @Test
    void aBusErrorLeavesThePageDirtyUntilTheFileIsWholeAgain() throws IOException {
        Path file = folder.resolve("cut");
        PagePool pool = pools.open(exact(4).store("mapped"));
        Handle handle = pool.newHandle();
        Region region = pool.mapFile(file, 2L * FAR * PAGE);
        stamp(handle, region, FAR, FAR + 4);

        setLength(file, 0);
        assertThatThrownBy(region::flush).isInstanceOf(StoreException.class).hasMessageContaining("truncated");
        assertThatThrownBy(() -> handle.putLong(region, 0, 1)).isInstanceOf(StoreException.class);

        setLength(file, 2L * FAR * PAGE);
        region.close();
        assertThat(wrongPages(handle, pool.mapFile(file), FAR, FAR + 4)).isEmpty();
    }

    /** Only optimised code throws late, so the child waits for its compiler, and fails once among many successes. */
    @Test
    void noBusErrorComesLateOnceTheCopyIsCompiled() throws Exception {
        var command = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xbatch",
                "-cp",
                System.getProperty("java.class.path"),
                HotWriter.class.getName(),
                folder.resolve("hot").toString());
        command.environment().remove("JAVA_TOOL_OPTIONS");
        Process child = command.redirectErrorStream(true).start();
        assertThat(child.inputReader().readAllAsString()).isEqualTo("refused 10");
        assertThat(child.waitFor()).isZero();
    }

    static final class HotWriter {
        public static void main(String[] arguments) throws IOException {
            Path file = Path.of(arguments[0]);
            ByteBuffer page = ByteBuffer.allocateDirect(PAGE);
            try (Store store = FileStore.open(file, 2L * FAR * PAGE, PAGE, FileAccess.MAPPING)) {
                setLength(file, PAGE);
                int refused = 0;
                for (int turn = 1; turn <= 2_000_000; turn++) {
                    try {
                        store.write(turn % 200_000 == 0 ? FAR : 0, page.clear());
                    } catch (IOException truncated) {
                        refused++;
                    }
                }
                IO.print("refused " + refused);
            }
        }
    }

    @Test
    void aSyncNoticesBytesThatFellJustPastTheEnd() throws IOException {
        Path file = folder.resolve("trimmed");
        try (Store store = FileStore.open(file, PAGE, PAGE, FileAccess.MAPPING)) {
            setLength(file, PAGE - 1);
            store.write(0, ByteBuffer.allocateDirect(PAGE));
            assertThatIOException().isThrownBy(store::sync).withMessageContaining("truncated");
        }
    }

    private static void setLength(Path file, long length) throws IOException {
        try (var other = new RandomAccessFile(file.toFile(), "rw")) {
            other.setLength(length);
        }
    }
}
