package io.pagelab.monitor;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.spi.Store;
import io.pagelab.testing.Eventually;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import jdk.jfr.EventType;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import jdk.jfr.consumer.RecordingStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class FlightEventsTest {
    private static final String NAME = "recorded";

    @RegisterExtension
    final Pools pools = new Pools();

    @TempDir
    Path folder;

    @Test
    void eachFaultIsOneEventAndAHitIsNone() throws IOException {
        PagePool pool = open(exact(1));
        Region region = pool.map(new FaultyStore(), 8 * PAGE);
        Handle handle = pool.newHandle();

        List<RecordedEvent> faults = recordAll("Fault", () -> {
            for (int page : new int[] {3, 3, 5, 3}) {
                handle.getLong(region, page * PAGE);
            }
        });

        assertThat(faults)
                .extracting(event -> event.getLong("page"), event -> event.getBoolean("refault"))
                .containsExactlyInAnyOrder(tuple(3L, false), tuple(5L, false), tuple(3L, true));
        assertThat(faults).allSatisfy(event -> {
            assertThat(event.getString("region")).isEqualTo("the region over the faulty store");
            assertThat(event.getStackTrace().getFrames())
                    .anyMatch(frame -> frame.getMethod()
                            .getType()
                            .getName()
                            .equals(getClass().getName()));
        });
    }

    @Test
    void aRecordingThatSetsNothingGetsOnlySlowFaults() throws IOException {
        var store = new FaultyStore();
        PagePool pool = open(exact(8));
        Region region = pool.map(store, 1000 * PAGE);
        Handle handle = pool.newHandle();

        List<RecordedEvent> faults = record(new Recording(), "Fault", () -> {
            stamp(handle, region, 1, 100);
            store.duringRead = () -> takeAtLeast(Duration.ofMillis(30));
            handle.getLong(region, 777 * PAGE);
        });

        assertThat(faults)
                .anyMatch(event -> event.getLong("page") == 777)
                .allMatch(event -> event.getDuration().toMillis() >= 9); // Ticks are converted there and back.
    }

    @Test
    void eachDirectReclaimSaysHowItEnded() throws IOException {
        PagePool pool = open(exact(4).swapLimit(2 * PAGE));

        List<RecordedEvent> reclaims = recordAll("DirectReclaim", () -> exhaust(pool));

        assertThat(reclaims)
                .hasSize((int) pool.statistics().directReclaims())
                .extracting(event -> event.getInt("frames"), event -> event.getBoolean("succeeded"))
                .containsExactlyInAnyOrder(tuple(1, true), tuple(1, true), tuple(1, false));
    }

    @Test
    void outOfMemorySaysWhereAndWhy() throws IOException {
        PagePool pool = open(exact(4).swapLimit(0));

        assertThat(record(new Recording(), "OutOfMemory", () -> exhaust(pool)))
                .singleElement()
                .satisfies(event -> {
                    assertThat(event.getString("region")).startsWith("the anonymous region");
                    assertThat(event.getString("reason")).contains("swap limit");
                });
    }

    @Test
    void soDoesAShortageThatTheReclaimerDeclares() throws IOException {
        var called = new CompletableFuture<Region>();
        PagePool pool = open(exact(200)
                .policy("mglru")
                .reclaimer("kswapd")
                .minTtl(Duration.ofHours(1))
                .onOutOfMemory(called::complete));

        List<RecordedEvent> events = record(new Recording(), "OutOfMemory", () -> {
            stamp(pool.newHandle(), pool.mapAnonymous(200 * PAGE), 0, 187); // Between the low and the minimum.
            called.join();
        });

        assertThat(events).isNotEmpty().allMatch(event -> event.getString("region") == null);
    }

    @Test
    void agingsAddUpToThePolicysCounters() throws IOException {
        PagePool pool = open(exact(64).policy("mglru"));

        List<RecordedEvent> agings =
                recordAll("Aging", () -> stamp(pool.newHandle(), pool.mapAnonymous(2000 * PAGE), 0, 2000));

        var counters = pool.statistics().policyCounters();
        assertThat(agings.stream()
                        .mapToLong(event -> event.getLong("generation"))
                        .max())
                .hasValue(counters.get("maxSeq"));
        for (String counter : List.of("tablesWalked", "tablesSkipped")) {
            assertThat(agings.stream()
                            .mapToLong(event -> event.getLong(counter))
                            .sum())
                    .isEqualTo(counters.get(counter));
        }
    }

    @Test
    void aStreamGetsTheStatisticsOfAPoolThatOpensLater() {
        var seen = new CompletableFuture<RecordedEvent>();
        try (var stream = new RecordingStream()) {
            stream.setReuse(false);
            stream.onEvent("io.pagelab.Statistics", event -> {
                if (event.getString("pool").equals(NAME) && event.getLong("faults") == 3) {
                    seen.complete(event);
                }
            });
            stream.startAsync();
            PagePool pool = open(exact(8));
            stamp(pool.newHandle(), pool.mapAnonymous(3 * PAGE), 0, 3);

            Eventually.holds(seen::isDone);
        }
        assertThat(seen.join().getLong("resident") + seen.join().getLong("free"))
                .isEqualTo(8 * PAGE);
    }

    @Test
    void aStoreThatCannotSayItsNameFailsNoFault() throws IOException {
        PagePool pool = open(exact(4));
        Region region = pool.map(new Nameless(), PAGE);

        assertThat(recordAll("Fault", () -> stamp(pool.newHandle(), region, 0, 1)))
                .singleElement()
                .matches(event -> event.getString("region") == null);
        assertThat(wrongPages(pool.newHandle(), region, 0, 1)).isEmpty();
    }

    @Test
    void everyTypeAndFieldIsLabelled() {
        open(exact(1));
        List<EventType> types = FlightRecorder.getFlightRecorder().getEventTypes().stream()
                .filter(type -> type.getName().startsWith("io.pagelab."))
                .toList();

        assertThat(types)
                .extracting(type -> type.getName().substring("io.pagelab.".length()))
                .contains("Fault", "DirectReclaim", "Aging", "OutOfMemory", "Statistics");
        assertThat(types).allSatisfy(type -> {
            assertThat(type.getCategoryNames()).containsExactly("pagelab", "Page Pool");
            assertThat(type.getLabel()).isNotBlank();
            assertThat(type.getDescription()).isNotBlank();
            assertThat(type.getField("pool")).isNotNull();
            assertThat(type.getFields()).allMatch(field -> field.getLabel() != null);
        });
    }

    @Test
    void neitherTheRecorderNorTheBeanServerKeepsAClosedPool() {
        try (var recording = new Recording()) {
            recording.start();
            PagePool pool = exact(4).name(NAME).open();
            var reference = new WeakReference<>(pool);
            pool.close();
            pool = null;

            Eventually.holds(() -> {
                System.gc();
                return reference.refersTo(null);
            });
        }
    }

    private PagePool open(PoolBuilder builder) {
        return pools.open(builder.name(NAME).set("jmx", "false").set("readAhead", "0"));
    }

    private static void exhaust(PagePool pool) {
        assertThatThrownBy(() -> stamp(pool.newHandle(), pool.mapAnonymous(100 * PAGE), 0, 100))
                .isInstanceOf(OutOfFramesException.class);
    }

    private List<RecordedEvent> recordAll(String type, Runnable work) throws IOException {
        var recording = new Recording();
        recording.enable("io.pagelab." + type).withoutThreshold();
        return record(recording, type, work);
    }

    private List<RecordedEvent> record(Recording recording, String type, Runnable work) throws IOException {
        Path file = folder.resolve("test.jfr");
        try (recording) {
            recording.start();
            work.run();
            recording.stop();
            recording.dump(file);
        }
        return RecordingFile.readAllEvents(file).stream()
                .filter(event -> event.getEventType().getName().equals("io.pagelab." + type))
                .filter(event -> event.getString("pool").equals(NAME))
                .toList();
    }

    private static void takeAtLeast(Duration time) {
        long start = System.nanoTime();
        while (System.nanoTime() - start < time.toNanos()) {
            LockSupport.parkNanos(time.toNanos());
        }
    }

    private static final class Nameless implements Store {
        @Override
        public void read(long page, ByteBuffer into) {
            into.put(new byte[into.remaining()]);
        }

        @Override
        public void write(long page, ByteBuffer from) {}

        @Override
        public void sync() {}

        @Override
        public void close() {}

        @Override
        public String toString() {
            throw new UnsupportedOperationException();
        }
    }
}
