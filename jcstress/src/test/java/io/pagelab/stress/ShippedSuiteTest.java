package io.pagelab.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.pagelab.stress.Verdict.Expectation;
import io.pagelab.stress.Verdict.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.Outcome;

class ShippedSuiteTest {
    private static final Pattern TEST_CLASS = Pattern.compile("\\b(?!JC)[A-Z]\\w+Stress\\b");

    @Test
    void everyTestThatCoreCitesIsListed() throws IOException {
        assertThat(listedClasses()).containsAll(namesIn(Path.of("../core/src/main/java")));
    }

    @Test
    void everySourceIsListed() throws IOException {
        assertThat(listedClasses()).isEqualTo(namesIn(Path.of("src/main/java/io/pagelab/stress/suite")));
    }

    @Test
    void theManualNamesEveryTestAndNoOther() throws IOException {
        Path manual = Path.of("../docs/stress.md");
        assertThat(namesIn(manual)).isEqualTo(listedClasses());
        assertThat(Files.readString(manual)).contains(Suite.of(StressPlan.class).shortNames());
    }

    @Test
    void everyTestExplainsItselfForbidsSomethingAndFitsTwoCpus() throws Exception {
        for (String name : Suite.of(StressPlan.class).tests()) {
            Class<?> test = Class.forName(name.replace("Stress.", "Stress$"));
            assertThat(test).hasAnnotation(Description.class);
            assertThat(test.getAnnotationsByType(Outcome.class))
                    .as(name)
                    .allMatch(outcome -> outcome.desc().endsWith("."))
                    .anyMatch(outcome -> outcome.expect() == Expect.FORBIDDEN);
            assertThat(test.getMethods())
                    .as(name)
                    .filteredOn(method -> method.isAnnotationPresent(Actor.class))
                    .hasSize(2);
        }
    }

    @Test
    @Tag("slow")
    void aShippedTestRunsThroughThePublicEntryPoint() throws Exception {
        assumeTrue(Runtime.getRuntime().availableProcessors() >= 2, "a race needs two CPUs");
        StressResult result = StressPlan.of("TwoFaults", "sanity").run((_, _) -> {});
        assertThat(result.runFailure()).isEmpty();
        assertThat(result.tests()).singleElement().satisfies(test -> {
            assertThat(test.status()).isEqualTo(Status.PASSED);
            assertThat(test.outcomes()).anyMatch(seen -> seen.expect() == Expectation.ACCEPTABLE && seen.count() > 0);
        });
    }

    private static Set<String> listedClasses() throws IOException {
        Set<String> classes = new TreeSet<>();
        Suite.of(StressPlan.class).shortNames().forEach(name -> classes.add(name.replaceFirst("\\..*", "")));
        return classes;
    }

    private static Set<String> namesIn(Path fileOrFolder) throws IOException {
        List<Path> files;
        try (Stream<Path> paths = Files.walk(fileOrFolder)) {
            files = paths.filter(Files::isRegularFile).toList();
        }
        Set<String> names = new TreeSet<>();
        for (Path file : files) {
            TEST_CLASS
                    .matcher(Files.readString(file))
                    .results()
                    .map(MatchResult::group)
                    .forEach(names::add);
        }
        assertThat(names).as("tests named in %s", fileOrFolder).isNotEmpty();
        return names;
    }
}
