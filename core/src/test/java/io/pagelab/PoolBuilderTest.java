package io.pagelab;

import static io.pagelab.testing.Pools.exact;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.error.StoreException;
import io.pagelab.spi.Watermarks;
import io.pagelab.testing.FaultyStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PoolBuilderTest {
    static Stream<Arguments> impossible() {
        return Stream.of(
                refused("size of the pool", builder -> {}),
                refused("from 1 to 2^30 frames, not 0", builder -> builder.frames(0)),
                refused("more than -1 bytes", builder -> builder.memory(-1)),
                refused("do not hold one page", builder -> builder.memory(4095)),
                refused("MiB are available", builder -> builder.memory(1L << 50).pageSize(1 << 30)),
                refused("from 1 to 2^30 frames", builder -> builder.memory(1L << 50)),
                refused("MiB are available", builder -> builder.frames(1 << 30).pageSize(1 << 30)),
                refused("needs " + ((1L << 40) + 65_536 + 8192) + " MiB", PoolBuilderTest::expectEightGibOfTables),
                refused("power of two", builder -> builder.pageSize(3000)),
                refused("power of two", builder -> builder.pageSize(32)),
                refused("power of two", builder -> builder.pageSize(Integer.MIN_VALUE)),
                refused("min 5, low 5, high 9", builder -> builder.watermarks(new Watermarks(5, 5, 9))),
                refused("0 < min < low < high", builder -> builder.watermarks(new Watermarks(1, 9, 5))),
                refused("0 < min < low < high", builder -> builder.watermarks(new Watermarks(0, 1, 2))),
                refused(
                        "below the number of frames",
                        builder -> builder.frames(9).watermarks(new Watermarks(1, 2, 9))),
                refused("use the demand reclaimer", builder -> builder.frames(3)),
                refused("choose from adaptive, cachelib-2q, ", builder -> builder.policy("lru")),
                refused("demand, kswapd", builder -> builder.reclaimer("")),
                refused("choose from file, mapped, memory", builder -> builder.store("disk")),
                refused("from 0 to 200", builder -> builder.set("mglru.swappiness", "201")),
                refused("swap limit", builder -> builder.swapLimit(-1)),
                refused("stall limit", builder -> builder.stallLimit(Duration.ZERO)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void impossible(String message, Consumer<PoolBuilder> settings) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> {
                    PoolBuilder builder = PagePool.builder();
                    settings.accept(builder);
                    builder.open();
                })
                .withMessageContaining(message);
    }

    @Test
    void aMissingSwapFolderIsNamedUnlessSwapIsOff(@TempDir Path folder) {
        PoolBuilder builder = PagePool.builder().frames(8).swapDirectory(folder.resolve("absent"));
        assertThatThrownBy(builder::open)
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("absent: no such file or folder");
        builder.swapLimit(0).open().close();
    }

    @Test
    void memoryIsRoundedDownToFramesAndALimitMayBeForEver() {
        try (PagePool pool = PagePool.builder()
                .memory(100_000)
                .pageSize(8192)
                .latchLimit(Duration.ofDays(1_000_000))
                .open()) {
            assertThat(pool.frames()).isEqualTo(12);
            assertThat(pool.pageSize()).isEqualTo(8192);
        }
    }

    @Test
    void aFailedOpenClosesTheStoreThatItMade() {
        var store = new FaultyStore();
        PoolBuilder builder = exact(8).store(_ -> store).policy(_ -> {
            throw new UnsupportedOperationException();
        });
        assertThatThrownBy(builder::open).isInstanceOf(UnsupportedOperationException.class);
        assertThat(store.closed).isTrue();
    }

    private static void expectEightGibOfTables(PoolBuilder builder) {
        builder.frames(1 << 30).pageSize(1 << 30).set("expectedPages", String.valueOf(1 << 30));
    }

    private static Arguments refused(String message, Consumer<PoolBuilder> settings) {
        return Arguments.of(message, settings);
    }
}
