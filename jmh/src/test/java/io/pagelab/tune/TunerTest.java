package io.pagelab.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.config.Key;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Arrivals;
import io.pagelab.replay.load.Excerpt;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.StoreProfile;
import io.pagelab.replay.tune.Aim;
import io.pagelab.replay.tune.Journal;
import io.pagelab.replay.tune.Objective;
import io.pagelab.replay.tune.Screening;
import io.pagelab.replay.tune.Space;
import io.pagelab.replay.virtual.VirtualRun;
import io.pagelab.replay.work.Workers;
import io.pagelab.replay.workload.Workload;
import io.pagelab.report.verdict.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The second half runs in virtual time here too, so that each verdict is certain. */
class TunerTest {
    private static final Duration BUDGET = Duration.ofDays(1);
    private static final Objective OBJECTIVE = new Objective(Aim.STALL, 0.05);
    private static final Scenario SCENARIO = Scenario.of(
            Excerpt.of(Workload.of("uniform:pages=3000,writes=0.7,accesses=4000")),
            new Arrivals.Bursts(4_000, Duration.ofMillis(1), Duration.ofMillis(10)),
            300,
            4096,
            1,
            StoreProfile.given(Duration.ofNanos(5_000), Duration.ofNanos(100_000), StoreProfile.UNLIMITED));
    private static final Space SPACE =
            Space.of(ConfigFile.NONE.with("reclaimer", "kswapd").with("policy", "clock"), SCENARIO);

    private static Screening screening;

    @TempDir
    Path folder;

    @BeforeAll
    static void screen(@TempDir Path elsewhere) throws IOException {
        try (Journal journal = Journal.open(elsewhere, false)) {
            screening = new Tuner(SPACE, SCENARIO, OBJECTIVE, 1, BUDGET, journal).screen(Workers.local(), _ -> {});
        }
    }

    private Tuning confirm(Duration budget, Runner runner) throws IOException {
        try (Journal journal = Journal.open(folder, false)) {
            return new Tuner(SPACE, SCENARIO, OBJECTIVE, 1, budget, journal).confirm(screening, runner, _ -> {});
        }
    }

    private static boolean isDefault(ConfigFile settings) {
        return SPACE.defaults().keys().entrySet().stream()
                .allMatch(key ->
                        settings.find(Key.text(key.getKey())).orElseThrow().equals(key.getValue()));
    }

    private static Outcome outcome(Scenario stretch, long faults, long stallNanos) {
        return new Outcome(stretch.operations(), faults, 1, stallNanos, 0, 0, 1, 1, stretch.lengthNanos(), 10);
    }

    private static void assertDefaultsKept(Tuning tuning) {
        assertThat(tuning.contests()).isNotEmpty();
        assertThat(tuning.winner()).isEmpty();
        assertThat(tuning.chosen().setting()).isEqualTo(SPACE.defaults());
        assertThat(tuning.after()).isEqualTo(tuning.before());
    }

    @Test
    void aFinalistThatWinsItsPairsOnTheSecondHalfIsChosen() throws IOException {
        Scenario secondHalf = SCENARIO.after(SCENARIO.operations() / 2);

        Tuning tuning = confirm(BUDGET, VirtualRun::of);

        assertThat(screening.scenario().operations()).isEqualTo(SCENARIO.operations() / 2);
        assertThat(tuning.winner().orElseThrow().pairs()).hasSize(9);
        assertThat(tuning.chosen()).isIn(screening.finalists());
        assertThat(tuning.before().stallNanos())
                .isEqualTo(VirtualRun.of(secondHalf, SPACE.config(SPACE.defaults()))
                        .stallNanos())
                .isGreaterThan(2 * tuning.after().stallNanos());
        assertThat(tuning.overload()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1000, 3000000, REGRESSED", "1000, 1000000, UNCHANGED", "1051, 0, IMPROVED"})
    void whatTheLiveRunsDoNotBearOutIsNotChosen(long faults, long stallNanos, Verdict verdict) throws IOException {
        Tuning tuning = confirm(
                BUDGET,
                (stretch, settings) ->
                        isDefault(settings) ? outcome(stretch, 1000, 1_000_000) : outcome(stretch, faults, stallNanos));

        assertDefaultsKept(tuning);
        assertThat(tuning.contests()).extracting(Contest::verdict).containsOnly(verdict);
        assertThat(tuning.hopeful()).isEmpty();
    }

    @Test
    void aFinalistThatLosesMoreInOnePairThanItGainsInTheOthersIsNotChosen() throws IOException {
        Set<List<String>> seen = new HashSet<>();
        Tuning tuning = confirm(BUDGET, (stretch, settings) -> {
            boolean first = seen.add(SPACE.defaults().keys().keySet().stream()
                    .map(key -> settings.find(Key.text(key)).orElseThrow())
                    .toList());
            return outcome(stretch, 1000, isDefault(settings) ? 1_000_000 : first ? 500_000_000 : 100_000);
        });

        assertDefaultsKept(tuning);
        assertThat(tuning.contests()).extracting(Contest::verdict).contains(Verdict.IMPROVED);
    }

    @Test
    void oneGoodPairConfirmsNothing() throws IOException {
        Tuning tuning = confirm(
                Duration.ofNanos(1),
                (stretch, settings) -> outcome(stretch, 1000, isDefault(settings) ? 1_000_000 : 100_000));

        assertDefaultsKept(tuning);
        assertThat(tuning.hopeful().orElseThrow().pairs()).hasSize(1);
    }

    @Test
    void defaultsThatNeverStallEndTheRunsEarly() throws IOException {
        Tuning tuning = confirm(BUDGET, (stretch, _) -> outcome(stretch, 1000, 0));

        assertDefaultsKept(tuning);
        assertThat(tuning.liveDefaults()).hasSize(4);
    }

    @Test
    void aFinalistThatIsCutOffLosesHoweverLittleItStalled() throws IOException {
        Tuning tuning = confirm(
                BUDGET,
                (stretch, settings) ->
                        isDefault(settings) ? outcome(stretch, 1000, 1_000_000) : outcome(stretch.first(10), 10, 0));

        assertDefaultsKept(tuning);
        assertThat(tuning.contests()).allMatch(Contest::brokeDown);
    }

    @Test
    void pairsThatFinishedAreNotRunAgain() throws IOException {
        var runs = new AtomicInteger();
        Runner stoppedOnce = (stretch, settings) -> {
            if (runs.incrementAndGet() == 8) {
                throw new CancellationException();
            }
            return outcome(stretch, 1000, isDefault(settings) ? 1_000_000 : 0);
        };
        assertThatThrownBy(() -> confirm(BUDGET, stoppedOnce)).isInstanceOf(CancellationException.class);

        Tuning tuning = confirm(BUDGET, stoppedOnce);

        int needed = tuning.liveDefaults().size()
                + tuning.contests().stream()
                        .mapToInt(contest -> contest.pairs().size())
                        .sum();
        assertThat(tuning.winner()).isPresent();
        assertThat(tuning.resumedRuns()).isEqualTo(7);
        assertThat(runs).hasValue(needed + 1);
    }

    @Test
    void stretchesFollowEachOtherAndStartAgain() {
        var stretches = new Stretches(SCENARIO, Duration.ofMillis(250));

        for (int first : new int[] {0, 1000, 2000, 0}) {
            Scenario stretch = stretches.next();
            assertThat(stretch.prelude())
                    .isEqualTo(SCENARIO.after(first).first(1000).prelude());
        }
    }
}
