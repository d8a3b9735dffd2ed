package io.pagelab.evict;

import static io.pagelab.testing.Pools.PAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.access.Accessor;
import io.pagelab.config.Config;
import io.pagelab.design.PlainDesign;
import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.policy.Clock;
import io.pagelab.pool.Engine;
import io.pagelab.pool.Settings;
import io.pagelab.reclaim.Kswapd;
import io.pagelab.space.Mapping;
import io.pagelab.spi.Watermarks;
import io.pagelab.testing.FaultyStore;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScarceMemoryTest {
    private static final int FRAMES = 32;
    private static final int SHARED_PAGES = 16;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSharedPageStaysUsableIfThereIsNoMemoryToCountTheOwnersOfItsSlot(boolean remote) {
        var memory = new ScarceMemory();
        Engine engine = Engine.open(settings(remote), memory);
        Accessor accessor = engine.newAccessor();
        Mapping earlier = engine.regions().map(2 * FRAMES * PAGE, null);
        fill(accessor, earlier); // So that swap has its own books already.
        engine.regions().unmap(earlier, false);
        Mapping shared = engine.regions().map(SHARED_PAGES * PAGE, null);
        fill(accessor, shared);
        engine.fork(shared.space());
        Mapping rival = engine.regions().map(2 * FRAMES * PAGE, null);
        accessor.load(rival, 0, 1);

        memory.exhausted = true;
        assertThatThrownBy(() -> fill(accessor, rival)).isInstanceOf(OutOfMemoryError.class);
        memory.exhausted = false;

        engine.checkInvariants();
        fill(accessor, rival);
        for (long page = 0; page < SHARED_PAGES; page++) {
            assertThat(accessor.load(shared, page * PAGE, Long.BYTES)).isEqualTo(page + 1);
        }
        engine.checkInvariants();
        engine.close();
    }

    private static void fill(Accessor accessor, Mapping mapping) {
        for (long page = 0; page < mapping.pages(); page++) {
            accessor.store(mapping, page * PAGE, Long.BYTES, page + 1);
        }
    }

    private static Settings settings(boolean remote) {
        return new Settings(
                new Settings.Geometry(FRAMES, Integer.numberOfTrailingZeros(PAGE), 3, 2),
                view -> new Clock(view, true),
                new PlainDesign(new Kswapd(new Watermarks(1, 4, 8), FRAMES), 4),
                _ -> remote ? new FaultyRemoteStore() : new FaultyStore(),
                1000,
                new Settings.Pressure(Duration.ofSeconds(20)),
                Duration.ofSeconds(20),
                () -> 0,
                Config.EMPTY);
    }

    private static final class ScarceMemory extends Memory {
        private final NativeMemory memory = new NativeMemory();
        boolean exhausted;

        @Override
        public MemorySegment pages(long bytes) {
            return memory.pages(bytes);
        }

        @Override
        protected MemorySegment allocateWords(long bytes) {
            if (exhausted) {
                throw new OutOfMemoryError("the test has none to give");
            }
            return memory.words(bytes);
        }

        @Override
        public void close() {
            memory.close();
        }
    }
}
