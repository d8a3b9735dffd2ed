package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.pagelab.error.StoreException;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GrowingFileTest {
    private static final long TEBIBYTE = 1L << 40;

    @RegisterExtension
    final Pools pools = new Pools();

    @TempDir
    static Path folders;

    /** Large enough to read ahead and to join writes. */
    private final PagePool pool = pools.open(exact(128));

    private final Handle handle = pool.newHandle();
    private Path file;

    @BeforeEach
    void nameTheFile() throws IOException {
        file = Files.createTempDirectory(folders, "test").resolve("data.pages");
    }

    @ParameterizedTest
    @ValueSource(strings = {"file", "mapped"})
    void endsWithTheLastPageThatWasWritten(String store) {
        PagePool own = pools.open(exact(8).store(store).swapDirectory(folders));
        Region region = own.mapGrowingFile(file, TEBIBYTE);
        Handle writer = own.newHandle();
        assertThat(writer.getLong(region, TEBIBYTE - 8)).isZero();
        region.flush();
        assertThat(file).isEmptyFile();

        writer.putByte(region, 2 * PAGE, (byte) 1);
        region.flush();
        assertThat(file).hasSize(3 * PAGE);
    }

    @Test
    void threadsLengthenItAtOnceAndFindTheirPagesAgain() {
        Region region = pool.mapGrowingFile(file, TEBIBYTE);
        List<Task<List<Long>>> writers = IntStream.range(0, 4)
                .mapToObj(thread -> Task.call(() -> {
                    try (Handle own = pool.newHandle()) {
                        stamp(own, region, thread * 500, thread * 500 + 500);
                        return wrongPages(own, region, thread * 500, thread * 500 + 500);
                    }
                }))
                .toList();
        assertThat(writers).allSatisfy(writer -> assertThat(writer.get()).isEmpty());
        region.close();

        assertThat(file).hasSize(2000 * PAGE);
        assertThat(wrongPages(handle, pool.mapGrowingFile(file, TEBIBYTE), 0, 2000))
                .isEmpty();
    }

    @Test
    void aScanPastItsShortLastPageReadsZerosWhateverTheFramesHeld() throws IOException {
        byte[] ones = new byte[300 * PAGE + 5];
        Arrays.fill(ones, (byte) 1);
        Files.write(file, ones);
        byte[] read = new byte[400 * PAGE];

        handle.read(pool.mapGrowingFile(file, TEBIBYTE), 0, read, 0, read.length);

        assertThat(read).isEqualTo(Arrays.copyOf(ones, read.length));
        assertThat(pool.statistics().readAheads()).isPositive();
    }

    @Test
    void neverOutgrowsItsRegion() {
        try (Region region = pool.mapGrowingFile(file, PAGE + 8)) {
            handle.putLong(region, PAGE, 1);
            assertThatExceptionOfType(IndexOutOfBoundsException.class)
                    .isThrownBy(() -> handle.putByte(region, PAGE + 8, (byte) 1));
        }
        assertThat(file).hasSize(PAGE + 8);
    }

    @Test
    void aTruncationIsAnErrorNotZeros() throws IOException {
        Region region = pool.mapGrowingFile(file, TEBIBYTE);
        stamp(handle, region, 0, 1000);
        region.flush();
        Files.write(file, new byte[PAGE]);

        assertThatExceptionOfType(StoreException.class)
                .isThrownBy(() -> wrongPages(handle, region, 0, 1000))
                .withMessageContaining("truncated");
    }

    @Test
    void anImpossibleSizeCreatesNoFile() {
        assertThatIllegalArgumentException().isThrownBy(() -> pool.mapGrowingFile(file, Long.MAX_VALUE));
        assertThat(file).doesNotExist();
    }
}
