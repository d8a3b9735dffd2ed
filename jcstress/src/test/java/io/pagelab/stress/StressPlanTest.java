package io.pagelab.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StressPlanTest {
    @Test
    void aRegexIsSoughtInShortNamesInAnyCase() throws IOException {
        assertThat(Suite.of(StressPlan.class).select("^torn|aging.*access").shortNames())
                .containsExactly("AgingStress.AgainstAccess", "TornReadStress");
    }

    @Test
    void anUnknownModeIsBadInput() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> StressPlan.of("", "fast"))
                .withMessage("there is no stress mode named 'fast'; choose from sanity, quick, default, tough, stress");
    }

    @Test
    void anInvalidRegexIsBadInput() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> StressPlan.of("*Torn", "quick"))
                .withMessageStartingWith("'*Torn' is not a regular expression: Dangling");
    }

    @Test
    void aRegexThatMatchesNothingNamesTheTests() {
        assertThatThrownBy(() -> StressPlan.of("pagelab", "quick"))
                .isInstanceOf(StressFailure.class)
                .hasMessageStartingWith("no stress test matches 'pagelab'")
                .hasMessageContaining("TornReadStress");
    }

    @Test
    void aBuildWithoutTheProcessorSaysSo(@TempDir Path classes) {
        assertThatThrownBy(() -> Suite.at(classes))
                .isInstanceOf(StressFailure.class)
                .hasMessageContainingAll(classes + " has no META-INF/TestList", "annotation processor");
    }

    @Test
    void anEmptyListSaysSo(@TempDir Path classes) throws IOException {
        Files.createFile(Files.createDirectory(classes.resolve("META-INF")).resolve("TestList"));
        assertThatThrownBy(() -> Suite.at(classes))
                .isInstanceOf(StressFailure.class)
                .hasMessageContaining("lists no test");
    }

    @Test
    void theDefaultModeFitsItsShareOfARunOnTwoCores() throws IOException {
        Suite suite = Suite.of(StressPlan.class);
        Mode mode = Mode.named(StressPlan.DEFAULT_MODE);
        Duration onTwo = new StressPlan(suite, mode, 2).estimatedDuration();
        assertThat(onTwo).isBetween(Duration.ofMinutes(2), Duration.ofMinutes(3));
        assertThat(new StressPlan(suite, mode, 8).estimatedDuration()).isLessThan(onTwo.dividedBy(3));
    }
}
