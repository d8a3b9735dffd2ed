package io.pagelab.hunt.torture;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.spi.StoreProvider;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TortureTest {
    private static final Duration ONE_ROUND = Duration.ZERO;
    private static final Duration UNTIL_FOUND = Duration.ofMinutes(5);

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void thePoolPassesARoundOfEachFocus(Focus focus) throws Exception {
        Outcome outcome = run(focus, 1, ONE_ROUND, Map.of("threads", "3"));

        assertThat(outcome.findings()).isEmpty();
        assertThat(outcome.trials()).isOne();
    }

    @ParameterizedTest
    @EnumSource
    void eachFaultStrikesWhenAskedForAndNoOtherDoes(Fault fault) throws Exception {
        var options = Map.of("faults", fault.label(), "store", "file", "reclaimer", "kswapd", "threads", "2");
        List<String> struck = List.of();
        for (int seed = 0; struck.isEmpty(); seed++) {
            assertThat(seed).isLessThan(200);
            Outcome outcome = run(Focus.FAILING_STORE, seed, ONE_ROUND, options);
            assertThat(outcome.findings()).isEmpty();
            struck = Stream.of(outcome.figures().get("injected").split(", "))
                    .filter(count -> !count.endsWith(" 0"))
                    .toList();
        }
        assertThat(struck).singleElement().asString().startsWith(fault.label());
    }

    @Test
    void aStoreThatKeepsOldBytesIsFoundAndFoundAgain() throws Exception {
        var options = Map.of("store", "Stubborn", "frames", "4", "faults", "none", "threads", "2");

        Finding first = findWith(BrokenStore.Stubborn.class, options);
        Finding again = findWith(BrokenStore.Stubborn.class, first.options());

        assertThat(first.message()).containsPattern("page \\d+ of (anonymous|side) #\\d");
        assertThat(first.events()).isNotEmpty();
        assertThat(first.options()).containsKey("round");
        assertThat(again.settings()).containsEntry("store", "Stubborn").isEqualTo(first.settings());
    }

    @Test
    void aHangIsAFindingWithTheStacksOfVirtualThreads() throws Exception {
        var options = Map.of("store", "Stuck", "reclaimer", "demand", "frames", "4", "threads", "20", "patience", "1");

        Finding hang = findWith(BrokenStore.Stuck.class, options);
        for (int tries = 0; tries < 20 && !hang.detail().contains("Stuck.put"); tries++) {
            hang = findWith(BrokenStore.Stuck.class, options); // So little patience can run out while classes load.
        }

        assertThat(hang.invariant()).isEqualTo(Invariant.PROGRESS.text());
        assertThat(hang.message()).startsWith("nothing has moved for 1 s");
        assertThat(hang.detail()).containsPattern("\"actor-\\d+\" virtual").contains("BrokenStore$Stuck.put");
    }

    @Test
    void aMissingRedisServerIsOwnedUpTo() throws Exception {
        var effort = new Effort(1, ONE_ROUND, Map.of("threads", "1"), folder);

        Outcome outcome = new Torture(Focus.CLOSE).run(effort, null, true);

        assertThat(outcome.figures().get("left out")).contains("no redis-server");
    }

    /** The store is seen only by this run, as a plugin's would be. */
    private Finding findWith(Class<?> store, Map<String, String> options) throws Exception {
        Path services = Files.createDirectories(folder.resolve("plugin/META-INF/services"));
        Files.writeString(services.resolve(StoreProvider.class.getName()), store.getName());
        ClassLoader usual = Thread.currentThread().getContextClassLoader();
        try (var plugin =
                new URLClassLoader(new URL[] {folder.resolve("plugin").toUri().toURL()}, usual)) {
            Thread.currentThread().setContextClassLoader(plugin);
            return run(Focus.EVICTION, 1, UNTIL_FOUND, options).findings().getFirst();
        } finally {
            Thread.currentThread().setContextClassLoader(usual);
        }
    }

    private Outcome run(Focus focus, long seed, Duration limit, Map<String, String> options) throws Exception {
        return new Torture(focus).run(new Effort(seed, limit, options, Files.createTempDirectory(folder, "run")));
    }
}
