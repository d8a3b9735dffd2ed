package io.pagelab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.pagelab.config.Key;
import io.pagelab.config.WatermarkFormula;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.PageBusyException;
import io.pagelab.spi.Watermarks;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Settings by key, from a file or one at a time. */
class SettingsTest {
    private static final String SECRET = "hunter2";

    @TempDir
    Path folder;

    static Stream<Arguments> aKeyDoesWhatItsMethodDoes() {
        return Stream.of(
                alike("clock", "frames=90", builder -> builder.frames(90)),
                alike("clock", "memory=6KiB", builder -> builder.memory(6144)),
                alike("clock", "pageSize=128", builder -> builder.pageSize(128)),
                alike("clock", "policy=fifo", builder -> builder.policy("fifo")),
                alike("clock", "reclaimer=demand", builder -> builder.reclaimer("demand")),
                alike(
                        "clock",
                        "kswapd.min=3\nkswapd.low=20\nkswapd.high=50",
                        builder -> builder.watermarks(new Watermarks(3, 20, 50))),
                alike(
                        "clock",
                        "kswapd.scaleFactor=2000",
                        builder -> builder.watermarks(WatermarkFormula.forPool(128, 64, 2000))));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource
    void aKeyDoesWhatItsMethodDoes(String policy, String text, UnaryOperator<PoolBuilder> method) throws IOException {
        assertThat(counts(small().policy(policy).load(file(text))))
                .isEqualTo(counts(method.apply(small().policy(policy))))
                .isNotEqualTo(counts(small().policy(policy)));
    }

    @ParameterizedTest
    @CsvSource({"minTtl=1min, time to live of 60000 ms", "swapLimit=1KiB, swap"})
    void limitsOnMemoryTakeEffect(String text, String message) throws IOException {
        PoolBuilder builder = small().load(file(text));
        assertThatThrownBy(() -> counts(builder))
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContaining(message);
    }

    @Test
    void limitsOnWaitingTakeEffect() throws Exception {
        Path file = file("frames=1\nreclaimer=demand\nstore=memory\nstallLimit=3ms\nlatchLimit=2ms");
        try (PagePool pool = PagePool.builder().load(file).open();
                Handle handle = pool.newHandle()) {
            Region region = pool.mapAnonymous(8192);
            try (PinnedPage _ = handle.pinForWriting(region, 0)) {
                assertThatThrownBy(() -> handle.getLong(region, 4096)).hasMessageContaining("within 3 ms");
                Throwable refusal = Task.call(() -> {
                            try (Handle other = pool.newHandle()) {
                                return catchThrowable(() -> other.putLong(region, 0, 1));
                            }
                        })
                        .get();
                assertThat(refusal).isInstanceOf(PageBusyException.class).hasMessageContaining(" 2 ms");
            }
        }
    }

    @Test
    void theStoreAndItsFolderTakeEffect() throws IOException {
        PoolBuilder builder = small().load(file("swapDirectory=no such folder"));
        builder.open().close();
        assertThatThrownBy(builder.load(file("store=file"))::open).hasMessageContaining("no such folder");
    }

    @Test
    void theLaterCallWins() throws IOException {
        Path file = file("version=1\nmemory=1KiB\npolicy=fifo");
        PoolBuilder ownPolicy = small().frames(99).policy(_ -> {
            throw new UnsupportedOperationException();
        });
        assertThat(counts(ownPolicy.load(file)))
                .isEqualTo(counts(small().frames(16).policy("fifo")));
        assertThat(counts(small().load(file).frames(99).policy("clock-backoff")))
                .isEqualTo(counts(small().frames(99)));
    }

    @Test
    void aFailedLoadChangesNothing() throws IOException {
        PoolBuilder builder = small();
        Path file = file("frames=20\npolicy=fifo\nminTtl=soon");
        assertThatIllegalArgumentException().isThrownBy(() -> builder.load(file));
        assertThat(counts(builder)).isEqualTo(counts(small()));
    }

    @Test
    void theKeysOfAnUnusedDesignAreHarmless() throws IOException {
        Path file = file("reclaimer=demand\nkswapd.min=900\nkswapd.low=5\nwsclock.window=9");
        assertThat(counts(small().load(file))).isEqualTo(counts(small().reclaimer("demand")));
        assertThatIllegalArgumentException()
                .isThrownBy(small().load(file).reclaimer("kswapd")::open)
                .withMessageContaining("kswapd.min, kswapd.low and kswapd.high must rise");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            polcy=clock                | unknown key 'polcy'; did you mean policy?
            farmes: 9                  | unknown key 'farmes'; did you mean frames?
            verison=1                  | unknown key 'verison'; did you mean version?
            min_ttl_ms=1000            | unknown key 'min_ttl_ms'; did you mean minTtl?
            vm.swappiness=1            | unknown key 'vm.swappiness'; did you mean mglru.swappiness?
            watermark_scale_factor=1   | unknown key 'watermark_scale_factor'; did you mean kswapd.scaleFactor?
            frames=1.000               | frames must be a whole number from 1 to
            frames=                    | frames must be a whole number from 1 to
            memory=64MB                | memory must be a size, such as
            memory=8.000               | memory must be a size, such as
            memory=0                   | memory must be above zero
            pageSize=3KiB              | pageSize must be a power of two
            pageSize=2GiB              | pageSize must be a power of two
            stallLimit=5               | stallLimit must be a time with its unit
            latchLimit=0s              | latchLimit must be above zero
            expectedPages=0            | expectedPages must be a whole number from 1
            swapDirectory=             | swapDirectory must be a path
            policy=lru                 | policy must be one of adaptive,
            store=disk                 | store must be one of file, mapped, memory
            wsclock.window=-1          | wsclock.window must be a whole number, 0 or more
            wsclock.window=9999999999999999999 | wsclock.window must be a whole number, 0 or more
            """)
    void aMistakeIsNamedWithItsPlace(String line, String cause) throws IOException {
        Path file = file("# Tuned.\n" + line);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> small().load(file))
                .withMessageStartingWith(file + ", line 2: " + cause);
    }

    @Test
    void everyKeyIsFoundFromItsUsualDisguises() {
        assertThat(Catalog.KEYS.all()).extracting(Key::name).doesNotHaveDuplicates();
        for (Key<?> key : Catalog.KEYS.all()) {
            String name = key.name();
            String bare = name.substring(name.indexOf('.') + 1);
            String snake = bare.replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
            Stream.of(bare, snake, name.toUpperCase(Locale.ROOT), name + "x")
                    .filter(typed -> Catalog.KEYS.all().stream().map(Key::name).noneMatch(typed::equals))
                    .forEach(typed -> assertThatIllegalArgumentException()
                            .isThrownBy(() -> small().set(typed, "1"))
                            .withMessageMatching(".*(mean|or) " + name + "(\\?| or .*)"));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "redis://:%s@127.0.0.1",
                "redis.ulr=redis://:%s@127.0.0.1",
                "redis.url-%s@127.0.0.1=1",
                "%s@127.0.0.1:6379",
                "%s=tail@127.0.0.1",
                "%s:tail@127.0.0.1",
                "%s",
                "%s==",
                "%s and more",
                "%1$s\n%1$s",
                "redis.url=\"redis://:%s@127.0.0.1",
                "redis.url=redis://:%s\\x@127.0.0.1",
                "swapDirectory=D:\\\nredis.url=redis://:%s@127.0.0.1",
                "swapDirectory=D:\\\nredis.url redis://:%s@127.0.0.1",
                "swapDirectory=%s\\u0000"
            })
    void aMangledLineIsNotRepeated(String line) throws IOException {
        Path file = file(line.formatted(SECRET));
        assertKeepsTheSecret(catchThrowable(() -> small().load(file)));
    }

    @Test
    void noKeyRepeatsAValueThatItRefuses() {
        String mangled = "frames=9 redis.url=redis://:" + SECRET + "@127.0.0.1";
        for (Key<?> key : Catalog.KEYS.all()) {
            assertKeepsTheSecret(catchThrowable(() -> small().set(key.name(), mangled)));
        }
        assertKeepsTheSecret(catchThrowable(() -> small().set(mangled, "")));
    }

    private static void assertKeepsTheSecret(Throwable refusal) {
        assertThat(refusal).isInstanceOf(IllegalArgumentException.class);
        var trace = new StringWriter();
        refusal.printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString()).doesNotContain(SECRET);
    }

    private static Arguments alike(String policy, String text, UnaryOperator<PoolBuilder> method) {
        return Arguments.of(policy, text, method);
    }

    private static PoolBuilder small() {
        return PagePool.builder().memory(128 * 64).pageSize(64).store("memory").steppedBy(() -> 0);
    }

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("pool.properties"), text);
    }

    private static List<Long> counts(PoolBuilder builder) {
        try (PagePool pool = builder.open();
                Handle handle = pool.newHandle()) {
            Region region = pool.mapAnonymous(400 * 64);
            var random = new Random(1);
            for (int access = 0; access < 5000; access++) {
                handle.putLong(region, 64L * random.nextInt(1 + random.nextInt(400)), access);
                pool.stepReclaimer();
            }
            PoolStatistics statistics = pool.statistics();
            return List.of(statistics.faults(), statistics.evictions(), statistics.directReclaims());
        }
    }
}
