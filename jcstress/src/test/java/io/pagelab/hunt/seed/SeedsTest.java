package io.pagelab.hunt.seed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Keeps the seeds in step with core. */
class SeedsTest {
    private static List<Source> core;
    private static List<Seed> seeds;

    @BeforeAll
    static void findSeeds() throws IOException {
        core = CoreSources.read();
        try (var javac = new Javac()) {
            seeds = Stream.concat(Mistakes.ALL.stream(), Sites.of(core, javac).stream())
                    .toList();
        }
    }

    @Test
    void everySeedAppliesAndCompiles() throws Exception {
        List<String> stale = new ArrayList<>();
        try (var nursery = new Nursery(core)) {
            for (Seed seed : seeds) {
                try {
                    assertThat(nursery.plant(seed).resolve("io/pagelab")).isNotEmptyDirectory();
                } catch (StaleSeed cause) {
                    stale.add(seed.id() + ": " + cause.getMessage());
                }
            }
        }

        assertThat(stale).isEmpty();
    }

    @Test
    void mistakesAreSelectedByNumberOrName() throws IOException {
        assertThat(SeededPlan.of("mistakes").ids())
                .isEqualTo(IntStream.rangeClosed(1, 18).mapToObj(String::valueOf).toList());
        assertThat(SeededPlan.of("free-list-aba, 1").ids()).containsExactly("1", "6");
    }

    @Test
    void sitesAreSelectedByPlace() {
        assertThat(seeds.stream().filter(seed -> seed.answersTo("IndexStack")).map(Seed::id))
                .containsExactly("IndexStack.push.cas1", "IndexStack.pop.cas1");
        assertThatThrownBy(() -> SeededPlan.of("3,19"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith("there is no seeded fault '19'");
    }
}
