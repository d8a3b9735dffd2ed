package io.pagelab.hunt.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.PoolBuilder;
import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.spi.Store;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each mistake that a plugin's author is likely to make breaks the clause that is meant for it. */
class BrokenSubjectsTest {
    @TempDir
    Path scratch;

    @Test
    void aPolicyThatThrowsIsShownWithItsStack() throws Exception {
        Finding finding = only("victims", policy((_, _) -> {
            throw new ArithmeticException("on purpose");
        }));
        assertThat(finding.message()).contains("ArithmeticException: on purpose");
        assertThat(finding.detail()).contains("BrokenSubjectsTest");
        assertThat(finding.settings()).containsEntry("frames", "1");
        assertThat(finding.events()).isNotEmpty();
    }

    @Test
    void aPolicyThatNamesAFrameOutsideThePoolIsFound() throws Exception {
        Finding finding = only("victims", policy((host, pass) -> {
            pass.evict(host.frames());
            pass.evict(0);
        }));
        assertThat(finding.message()).contains("the policy named frame 1, but its frames are 0 to 0");
    }

    @Test
    void aPolicyThatNeverOffersAVictimIsFound() throws Exception {
        assertThat(only("victims", policy((_, _) -> {})).message()).startsWith("it never found a victim");
    }

    @Test
    void aPluginThatLeansOnTheSweepGetsACautionWhereABuiltInPolicyFails() throws Exception {
        BiConsumer<PolicyHost, ReclaimPass> firstFrameOnly = (_, pass) -> pass.evict(0);
        Outcome outcome = run(policy(firstFrameOnly), Map.of("clause", "last-page"));
        assertThat(outcome.findings()).isEmpty();
        assertThat(outcome.figures().get(Outcome.CAUTION)).contains("sweep chose 50 of 50");
        assertThat(only("last-page", policy(firstFrameOnly, true, ContractChecks.PATIENCE))
                        .message())
                .contains("sweep chose 50 of 50");
    }

    @Test
    void aPolicyThatHangsIsFoundAndEndsTheCheck() throws Exception {
        var release = new CompletableFuture<Void>();
        try {
            // On a slow machine the watchdog may bark before the policy is reached; then it gets more patience.
            Outcome outcome;
            Duration patience = Duration.ofMillis(200);
            do {
                outcome = run(policy((_, _) -> release.join(), false, patience), Map.of());
                patience = patience.multipliedBy(3);
            } while (!outcome.findings().getFirst().detail().contains("CompletableFuture.join"));
            assertThat(outcome.trials()).isOne();
            assertThat(outcome.findings()).extracting(Finding::invariant).containsExactly("every call returns");
        } finally {
            release.completeExceptionally(new IllegalStateException("the test is over"));
        }
    }

    @Test
    void aStoreThatLosesOneWriteIsFound() throws Exception {
        var writes = new AtomicInteger();
        Finding finding = only("last-write", store(() -> new MapStore() {
            @Override
            public void write(long page, ByteBuffer from) {
                if (writes.incrementAndGet() != 734) {
                    super.write(page, from);
                }
            }
        }));
        assertThat(finding.message()).contains("differs from its last write");
        assertThat(finding.options()).containsExactly(Map.entry("clause", "last-write"));
    }

    @Test
    void aStoreThatKeepsTheBufferIsFound() throws Exception {
        only("copy", store(() -> new MapStore() {
            @Override
            public void write(long page, ByteBuffer from) {
                pages.put(page, from.slice());
            }
        }));
    }

    @Test
    void aStoreThatIgnoresThePositionIsFound() throws Exception {
        only("window", store(() -> new MapStore() {
            @Override
            public void read(long page, ByteBuffer into) {
                super.read(page, into.rewind());
            }
        }));
    }

    @Test
    void aStoreThatSwallowsAnInterruptIsFound() throws Exception {
        Finding finding = only("threads", store(() -> new MapStore() {
            @Override
            public void sync() {
                Thread.interrupted();
            }
        }));
        assertThat(finding.message()).contains("interrupt flag");
    }

    @Test
    void storesThatShareTheirPagesAreFound() throws Exception {
        var shared = new MapStore();
        only("neighbours", store(() -> shared));
    }

    @Test
    void anUnknownOptionListsTheClauses() {
        for (Map<String, String> options : List.of(Map.of("clause", "none"), Map.of("colour", "red"))) {
            assertThatThrownBy(() -> run(store(MapStore::new), options))
                    .isInstanceOf(BadOption.class)
                    .hasMessageContaining("last-write, window");
        }
    }

    private Finding only(String clause, Check check) throws Exception {
        Outcome outcome = run(check, Map.of("clause", clause));
        assertThat(outcome.findings()).hasSize(1);
        return outcome.findings().getFirst();
    }

    private Outcome run(Check check, Map<String, String> options) throws Exception {
        return check.run(new Effort(1, Duration.ZERO, options, scratch));
    }

    private static Check policy(BiConsumer<PolicyHost, ReclaimPass> search) {
        return policy(search, false, ContractChecks.PATIENCE);
    }

    private static Check policy(BiConsumer<PolicyHost, ReclaimPass> search, boolean builtIn, Duration patience) {
        UnaryOperator<PoolBuilder> subject = builder -> builder.policy(host -> new Policy() {
            @Override
            public boolean admit(int frame, int shadow) {
                return false;
            }

            @Override
            public boolean reclaim(ReclaimPass pass) {
                search.accept(host, pass);
                return true;
            }
        });
        return new Contract<>("policy-broken", subject, builtIn, PolicyContract.CLAUSES, patience);
    }

    private static Check store(Supplier<Store> store) {
        return ContractChecks.store("broken", (_, _) -> store.get(), false);
    }

    /** Sound, until a test overrides a method. */
    private static class MapStore implements Store {
        final Map<Long, ByteBuffer> pages = new ConcurrentHashMap<>();

        @Override
        public void read(long page, ByteBuffer into) {
            into.put(pages.getOrDefault(page, ByteBuffer.allocate(0)).duplicate());
        }

        @Override
        public void write(long page, ByteBuffer from) {
            pages.put(page, ByteBuffer.allocate(from.remaining()).put(from).flip());
        }

        @Override
        public void sync() {}

        @Override
        public void close() {}
    }
}
