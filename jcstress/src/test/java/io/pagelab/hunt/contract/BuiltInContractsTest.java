package io.pagelab.hunt.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import io.pagelab.PagePool;
import io.pagelab.hunt.check.CannotRunHere;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Outcome;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BuiltInContractsTest {
    static Stream<Named<Check>> checks() {
        return ContractChecks.all().stream().map(check -> Named.of(check.name(), check));
    }

    @ParameterizedTest
    @MethodSource("checks")
    void itKeepsEveryClause(Check check, @TempDir Path scratch) throws Exception {
        try {
            Outcome outcome = check.run(new Effort(1, Duration.ZERO, Map.of(), scratch));
            assertThat(outcome.findings()).isEmpty();
            assertThat(outcome.trials()).isGreaterThan(1);
        } catch (CannotRunHere missing) {
            abort(missing.getMessage());
        }
    }

    /** Policies join by themselves. A new store needs a line in {@link BuiltInStores}. */
    @Test
    void noStoreIsLeftOut() {
        assertThat(PagePool.stores()).containsExactlyInAnyOrder("file", "mapped", "memory", "redis");
    }
}
