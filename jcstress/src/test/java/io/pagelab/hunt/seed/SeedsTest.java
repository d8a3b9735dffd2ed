package io.pagelab.hunt.seed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.hunt.Checks;
import io.pagelab.hunt.check.Check;
import io.pagelab.stress.Rounds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Keeps the seeds in step with core. */
class SeedsTest {
    private static final Pattern SITE = Pattern.compile("\\w+\\.\\w+\\.(fence|cas)\\d+");
    private static final Pattern CHECK = Pattern.compile("(stress|schedule|model|scenario)/[\\w.-]+");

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
    @Tag("slow")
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
    void everySeedHasARowOfChecksThatExist() throws IOException {
        Map<String, Expectation> table = Expectation.table();

        assertThat(table.keySet())
                .as("the ids in %s", Expectation.TABLE)
                .containsExactlyInAnyOrderElementsOf(
                        seeds.stream().map(Seed::id).toList());
        assertThat(table.values().stream().flatMap(row -> row.checks().stream().map(Expectation::nameOf)))
                .isSubsetOf(checks());
    }

    @Test
    void theManualGivesEveryExcuse() throws IOException {
        List<String> excused = Expectation.table().entrySet().stream()
                .filter(row -> row.getValue().ifMissed() != Fault.Status.MISSED)
                .map(Map.Entry::getKey)
                .filter(SITE.asMatchPredicate())
                .toList();
        String page = Files.readString(Path.of("../docs/seeded.md"));

        assertThat(matches(SITE, page.substring(page.indexOf("## Not caught"))))
                .containsExactlyInAnyOrderElementsOf(excused);
    }

    @Test
    void theListOfOrderingsHasEveryFenceAndNamesRealTests() throws IOException {
        String page = Files.readString(Path.of("../docs/ordering.md"));

        assertThat(matches(SITE, page))
                .containsExactlyInAnyOrderElementsOf(seeds.stream()
                        .filter(seed -> seed.kind() == Fault.Kind.FENCE)
                        .map(Seed::id)
                        .toList());
        assertThat(matches(CHECK, page)).isNotEmpty().isSubsetOf(checks());
    }

    @Test
    void mistakesAreSelectedByNumberOrName() throws IOException {
        assertThat(SeededPlan.of("mistakes").ids())
                .isEqualTo(
                        IntStream.rangeClosed(1, 18).mapToObj(String::valueOf).toList());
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

    private static List<String> checks() throws IOException {
        return Stream.concat(
                        Checks.all().stream().map(Check::name),
                        Rounds.shipped().tests().stream().map(test -> "stress/" + test))
                .toList();
    }

    private static List<String> matches(Pattern pattern, String text) {
        return pattern.matcher(text)
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
    }
}
