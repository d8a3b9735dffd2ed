package io.pagelab.compress;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.StoreException;
import io.pagelab.testing.ChildJvm;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Model;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The compressor as a user meets it, behind the {@code xnu} reclaimer. */
class CompressedPoolTest {
    @RegisterExtension
    final Pools pools = new Pools();

    /** At the default limit, {@code ModelTest} does this. */
    @Test
    void oneThatIsAlwaysFullPassesTheModelTest(@TempDir Path folder) throws IOException {
        Map<String, Long> counters = Model.check(pools, xnu(Model.FRAMES).set("compressor.limit", "10"), folder)
                .reclaimerCounters();
        assertThat(counters.get("compressor.decompressions")).isPositive();
        assertThat(counters.get("compressor.sentOn")).isPositive();
    }

    @Test
    void withoutSwapAPoolHoldsMoreThanItsFrames() {
        PagePool pool = pools.open(xnu(200).swapLimit(0));
        Region region = pool.mapAnonymous(500 * PAGE);
        Handle handle = pool.newHandle();
        for (int lap = 0; lap < 3; lap++) {
            stamp(handle, region, 0, 500);
            assertThat(wrongPages(handle, region, 0, 500)).isEmpty();
        }
        assertThat(pool.statistics().reclaimerCounters().get("compressor.frames"))
                .isBetween(30L, 100L);

        region.close();
        assertThat(pool.statistics().reclaimerCounters()).containsEntry("compressor.frames", 0L);
    }

    @Test
    void itGivesUpItsFramesForPinsAsSoonAsSwapWorks() {
        var store = new FaultyStore();
        PagePool pool = pools.open(xnu(200).store(_ -> store).steppedBy(() -> 0));
        Region region = pool.mapAnonymous(1000 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 500);
        List<PinnedPage> pins = new ArrayList<>();
        Runnable pinMost = () -> {
            while (pins.size() < 180) {
                pins.add(handle.pinForReading(region, 500 + pins.size()));
            }
        };

        store.failAllWrites(true);
        assertThatThrownBy(pinMost::run).isInstanceOf(StoreException.class).hasMessageContaining("the faulty store");
        assertThat(wrongPages(handle, region, 0, 3)).as("read past the frames").isEmpty();
        store.failAllWrites(false);
        pinMost.run();

        pins.forEach(PinnedPage::close);
        assertThat(wrongPages(handle, region, 0, 500)).isEmpty();
    }

    @Test
    void incompressibleDataAFullCompressorAndAFullSwapFileEndInOutOfMemory(@TempDir Path folder) {
        PagePool pool = pools.open(xnu(200).store("file")
                .swapDirectory(folder)
                .swapLimit(50 * PAGE)
                .stallLimit(Duration.ofMillis(500)));
        Region squeezed = pool.mapAnonymous(700 * PAGE);
        Region noisy = pool.mapAnonymous(1000 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, squeezed, 0, 700);
        var written = new AtomicInteger();
        assertThatThrownBy(() -> {
                    for (; written.get() < 1000; written.incrementAndGet()) {
                        handle.write(noisy, (long) written.get() * PAGE, noise(written.get()), 0, PAGE);
                    }
                })
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContainingAll("out of memory", "compressor", "swap limit");
        pool.checkInvariants();
        assertThat(wrongPages(handle, squeezed, 0, 700)).isEmpty();

        squeezed.close();
        byte[] seen = new byte[PAGE];
        for (int page = 0; page < written.get(); page++) {
            handle.read(noisy, (long) page * PAGE, seen, 0, PAGE);
            assertThat(seen).isEqualTo(noise(page));
        }
        handle.putLong(noisy, 999 * PAGE, 1);
    }

    @Test
    void closingUnderRunningThreadsNeitherCrashesTheJvmNorMakesItWarn() throws Exception {
        assertThat(ChildJvm.run(CloseUnderLoad.class, "")).isEqualTo("done");
    }

    @Test
    void withoutLz4OpeningSaysWhatToAdd() throws Exception {
        URL[] coreAlone = {PagePool.class.getProtectionDomain().getCodeSource().getLocation()};
        try (var loader = new URLClassLoader(coreAlone, ClassLoader.getPlatformClassLoader())) {
            Object builder = loader.loadClass(PagePool.class.getName())
                    .getMethod("builder")
                    .invoke(null);
            Class<?> type = builder.getClass();
            type.getMethod("frames", int.class).invoke(builder, 100);
            type.getMethod("policy", String.class).invoke(builder, "xnu");
            type.getMethod("reclaimer", String.class).invoke(builder, "xnu");
            assertThatThrownBy(() -> type.getMethod("open").invoke(builder))
                    .isInstanceOf(InvocationTargetException.class)
                    .cause()
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContainingAll("at.yawk.lz4:lz4-java", "compressor.codec=none");

            type.getMethod("set", String.class, String.class).invoke(builder, "compressor.codec", "none");
            ((AutoCloseable) type.getMethod("open").invoke(builder)).close();
        }
    }

    private static PoolBuilder xnu(int frames) {
        return exact(frames).policy("xnu").reclaimer("xnu");
    }

    private static byte[] noise(int seed) {
        byte[] bytes = new byte[PAGE];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    static final class CloseUnderLoad {
        private CloseUnderLoad() {}

        /** Large pages are compressed in the pool's own memory, which goes with it. */
        static void main() {
            for (int pageSize : new int[] {PAGE, PAGE, 4096, 1 << 21}) {
                PagePool pool = xnu(32).pageSize(pageSize).open();
                Region region = pool.mapAnonymous(100L * pageSize);
                List<Task<Void>> tasks = IntStream.range(0, 3)
                        .mapToObj(_ -> Task.run(() -> writeUntilClosed(pool, region, pageSize)))
                        .toList();
                while (pool.statistics().reclaimerCounters().get("compressor.decompressions") < 20) {
                    Thread.yield();
                }
                pool.close();
                tasks.forEach(Task::get);
            }
            System.out.println("done");
        }

        private static void writeUntilClosed(PagePool pool, Region region, long pageSize) {
            assertThatThrownBy(() -> {
                        Handle handle = pool.newHandle();
                        new SplittableRandom(Thread.currentThread().threadId())
                                .ints(0, 100)
                                .forEach(page -> handle.getAndAddLong(region, page * pageSize, 1));
                    })
                    .isInstanceOf(IllegalStateException.class);
        }
    }
}
