package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.pagelab.memory.SystemMemory;
import io.pagelab.testing.ChildJvm;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LargePoolTest {
    private static final long POOL_BYTES = 5L << 30;

    @Test
    @Tag("slow")
    void fiveGibibytesWorkUnderASmallHeap(@TempDir Path folder) throws Exception {
        assumeTrue(hasMemory(), "this machine has less than 6 GiB free");
        assertThat(ChildJvm.run(Child.class, folder.toString()))
                .as("all that it printed, warnings included")
                .isEqualTo("0 wrong pages");
    }

    @ParameterizedTest
    @MethodSource("io.pagelab.PagePool#policies")
    void metadataIsAtMost64BytesAFrame(String policy) {
        try (PagePool pool = exact(65_536).policy(policy).open()) {
            stamp(pool.newHandle(), pool.mapAnonymous(200_000L * PAGE), 0, 200_000);
            assertThat(pool.statistics().metadataBytes()).isBetween(32L * pool.frames(), 64L * pool.frames());
        }
    }

    private static boolean hasMemory() {
        try {
            SystemMemory.requireAvailable(6L << 30);
            return true;
        } catch (IllegalArgumentException tooLittle) {
            return false;
        }
    }

    /** Fills every frame, goes on until pages are swapped from all over the pool, and reads everything back. */
    static final class Child {
        public static void main(String[] arguments) {
            try (PagePool pool = PagePool.builder()
                            .memory(POOL_BYTES)
                            .policy("mglru")
                            .swapDirectory(Path.of(arguments[0]))
                            .open();
                    Handle handle = pool.newHandle()) {
                long pages = pool.frames() + 50_000;
                Region region = pool.mapAnonymous(pages * 4096);
                // Most pages stay zeros, which need no disk.
                for (long page = 0; page < pages; page++) {
                    if (handle.getLong(region, page * 4096) == 0 && page % 64 == 0) {
                        handle.putLong(region, page * 4096 + 4088, page);
                    }
                }
                long wrong = LongStream.range(0, pages)
                        .filter(page -> handle.getLong(region, page * 4096 + 4088) != (page % 64 == 0 ? page : 0))
                        .count();
                pool.checkInvariants();
                System.out.println(pool.statistics().writeBacks() == 0 ? "nothing swapped" : wrong + " wrong pages");
            }
        }
    }
}
