package io.pagelab.replay.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.Workload;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.ReclaimPass;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Replay's shortcuts change no count: an ordinary pool of 4 KiB pages, given one access at a time, does the same. */
class PoolMemoryTest {
    private static final int PAGE_SIZE = 4096;
    private static final int TRIALS = 6;
    private static final List<String> GENERATORS = List.of("zipf:", "uniform:", "scan:share=0.3,burst=150,");

    static Stream<Arguments> everyPolicyAndReclaimer() {
        return PagePool.policies().stream()
                .flatMap(policy -> PagePool.reclaimers().stream()
                        .filter(reclaimer -> PoolSettings.goTogether(reclaimer, policy))
                        .map(reclaimer -> Arguments.of(policy, reclaimer)));
    }

    @ParameterizedTest
    @MethodSource("everyPolicyAndReclaimer")
    @Tag("slow")
    void countsAsAnOrdinaryPoolDoes(String policy, String reclaimer) {
        var random = new Random(7);
        var settings = PoolSettings.of(reclaimer);
        for (int trial = 0; trial < TRIALS; trial++) {
            String workload = GENERATORS.get(trial % GENERATORS.size())
                    + "accesses=8000,pages=%d,seed=%d,writes=%s"
                            .formatted(random.nextInt(300, 1500), trial, trial % 2 == 0 ? "0" : "0.1");
            int frames = random.nextInt(8, 250);
            try (PageSequence sequence = Workload.of(workload).load(_ -> {});
                    var memory = new PoolMemory(settings, policy, sequence.distinctPages(), frames)) {
                int[] accesses = sequence.batch(0);
                for (int from = 0; from < accesses.length; ) {
                    int to = Math.min(accesses.length, from + random.nextInt(500));
                    memory.replay(Arrays.copyOfRange(accesses, from, to));
                    from = to;
                }

                assertThat(memory.counts())
                        .as("%s with %d frames", workload, frames)
                        .isEqualTo(oneAtATime(settings, policy, frames, sequence));
            }
        }
    }

    static Stream<String> reclaimersForAnyPolicy() {
        return PagePool.reclaimers().stream().filter(reclaimer -> PoolSettings.goTogether(reclaimer, "timed"));
    }

    @ParameterizedTest
    @MethodSource("reclaimersForAnyPolicy")
    void aPolicySeesTheSameTimes(String reclaimer, @TempDir Path folder) throws IOException {
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Files.writeString(services.resolve(PolicyProvider.class.getName()), Timed.class.getName());
        Thread thread = Thread.currentThread();
        ClassLoader usual = thread.getContextClassLoader();
        try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, usual)) {
            thread.setContextClassLoader(loader);
            countsAsAnOrdinaryPoolDoes("timed", reclaimer);
        } finally {
            thread.setContextClassLoader(usual);
        }
    }

    /** A clock that reports a checksum of the time at each of its calls. */
    public static final class Timed implements PolicyProvider {
        @Override
        public String name() {
            return "timed";
        }

        @Override
        public Policy create(PolicyHost host) {
            return new Policy() {
                private long times;
                private int hand;

                @Override
                public boolean admit(int frame, int shadow) {
                    times = 31 * times + host.nanoTime();
                    return false;
                }

                @Override
                public boolean reclaim(ReclaimPass pass) {
                    times = 31 * times + host.nanoTime();
                    for (int left = pass.budget(); left > 0 && pass.wanted() > 0; left--) {
                        hand = (hand + 1) % host.frames();
                        if (!host.clearReferenced(hand)) {
                            pass.evict(hand);
                        }
                    }
                    return true;
                }

                @Override
                public void report(ObjLongConsumer<String> counters) {
                    counters.accept("times", times);
                }
            };
        }
    }

    private static Counts oneAtATime(PoolSettings settings, String policy, int frames, PageSequence sequence) {
        var now = new AtomicLong();
        PoolBuilder builder = PagePool.builder()
                .frames(frames)
                .policy(policy)
                .reclaimer(settings.reclaimer())
                .store("memory")
                .codec(new HalvingCodec())
                .steppedBy(() -> now.get() * 1_000);
        try (PagePool pool = builder.open();
                Handle handle = pool.newHandle()) {
            Region region = pool.mapAnonymous((long) sequence.distinctPages() * PAGE_SIZE);
            for (int access : sequence.batch(0)) {
                long offset = (long) PageSequence.page(access) * PAGE_SIZE;
                now.incrementAndGet();
                if (PageSequence.isWrite(access)) {
                    handle.putLong(region, offset, 1);
                } else {
                    handle.getLong(region, offset);
                }
                if (now.get() % 64 == 0) {
                    pool.stepReclaimer();
                }
            }
            return Counts.of(pool.statistics());
        }
    }
}
