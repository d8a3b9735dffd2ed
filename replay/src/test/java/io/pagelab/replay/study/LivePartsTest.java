package io.pagelab.replay.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.replay.load.PageContents;
import io.pagelab.replay.model.Simulation;
import io.pagelab.replay.workload.Workload;
import io.pagelab.spi.Store;
import java.nio.ByteBuffer;
import net.jpountz.lz4.LZ4Factory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LivePartsTest {
    @Test
    void lz4ShrinksAPageToAboutTwoFifths() {
        PageContents contents = new PageContents(4096, 1);
        byte[] bytes = new byte[4096];
        for (int page = 0; page < 100; page++) {
            contents.fill(bytes, page, 1);
            assertThat(LZ4Factory.safeInstance().fastCompressor().compress(bytes).length)
                    .isBetween(1500, 1900);
        }
    }

    @Test
    void anotherPageOrVersionDoesNotMatch() {
        PageContents contents = new PageContents(4096, 1);
        byte[] bytes = new byte[4096];
        contents.fill(bytes, 7, 3);

        assertThat(contents.matches(bytes, 7, 3)).isTrue();
        assertThat(contents.matches(bytes, 7, 2)).isFalse();
        assertThat(contents.matches(bytes, 8, 3)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4, 8, Simulation.PAGE_SIZE - 1})
    void oneWrongByteFromTheStoreFailsTheStudy(int index) {
        try (PagePool pool = PagePool.builder()
                        .pageSize(Simulation.PAGE_SIZE)
                        .frames(4)
                        .reclaimer("demand")
                        .store(_ -> new DamagingStore(new CountingStore(16), index))
                        .swapLimit(16 * Simulation.PAGE_SIZE)
                        .open();
                Handle handle = pool.newHandle()) {
            Script script = new Script(Workload.of("loop:pages=16,accesses=16"));
            Client client = new Client(pool, script, new PageContents(Simulation.PAGE_SIZE, 1));

            assertThatThrownBy(() -> client.playNext(handle))
                    .isInstanceOf(StudyFailedException.class)
                    .hasMessageContaining("page 0 does not hold the bytes");
        }
    }

    @Test
    void theDaemonClockCountsOnlyThePoolThatOpenedAfterIt() {
        try (PagePool _ = PagePool.builder().frames(64).open()) {
            DaemonClock clock = new DaemonClock();
            assertThat(clock.nanos()).isZero();
            try (PagePool _ = PagePool.builder().frames(64).open()) {
                assertThat(clock.nanos()).isPositive();
                assertThat(clock.daemons()).isOne();
            }
        }
    }

    private record DamagingStore(CountingStore sound, int index) implements Store {
        @Override
        public void read(long page, ByteBuffer into) {
            int at = into.position() + index;
            sound.read(page, into);
            into.put(at, (byte) ~into.get(at));
        }

        @Override
        public void write(long page, ByteBuffer from) {
            sound.write(page, from);
        }

        @Override
        public void sync() {}

        @Override
        public void close() {}
    }
}
