package io.pagelab.replay.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.work.DistantWorkers;
import io.pagelab.replay.work.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class SearchTest {
    private static final List<String> RECLAIMERS = Space.RECLAIMERS;

    @TempDir
    Path folder;

    /** Room cuts stalls and free frames cost faults, so the best point lies on the limit, in a narrow corner. */
    private static Optional<Outcome> slope(Setting setting, Stream<Setting> likelyNext) {
        Levels levels = setting.levels();
        long stall = 1_000_000 / (10 + levels.low() - levels.floor());
        long faults = 100_000 + 5L * (levels.low() + levels.high());
        return levels.high() > 1500
                ? Optional.empty()
                : Optional.of(new Outcome(1, faults, 1, stall, 0, 0, 0, 0, 1, 0));
    }

    @ParameterizedTest
    @FieldSource("RECLAIMERS")
    void itComesNearTheGridsBestWithAFifthOfItsEvaluations(String reclaimer) {
        Space space = Space.of(Cases.pool(reclaimer), Cases.scenario(4000, 4096));
        var grid = new Trials(space, SearchTest::slope);
        space.grid().forEach(grid::of);
        long best = grid.best(Cases.LEAST_STALLS).outcome().stallNanos();
        for (long seed = 1; seed <= 5; seed++) {
            var trials = new Trials(space, SearchTest::slope);
            new Search(trials, Cases.LEAST_STALLS, seed, () -> 0).run();
            Outcome found = trials.best(Cases.LEAST_STALLS).outcome();

            assertThat(trials.count()).isLessThanOrEqualTo(space.grid().size() / 5);
            assertThat(found.stallNanos()).isLessThanOrEqualTo(best * 105 / 100);
            assertThat(found.faults())
                    .isLessThanOrEqualTo(trials.defaults().outcome().faults() * 102 / 100);
        }
    }

    @Test
    void itStopsWhenItsTimeIsUp() {
        var trials = new Trials(Cases.space("kswapd"), SearchTest::slope);

        new Search(trials, Cases.LEAST_STALLS, 1, () -> trials.count() / 10.0).run();

        assertThat(trials.count()).isEqualTo(10);
    }

    @Test
    void defaultsThatNothingBeatsLeaveNoFinalist() {
        var trials =
                new Trials(Cases.space("xnu"), (_, _) -> Optional.of(new Outcome(1, 100, 1, 50, 0, 0, 0, 0, 1, 0)));
        new Search(trials, Cases.LEAST_STALLS, 1, () -> 0).run();

        assertThat(Finalists.of(trials, Cases.LEAST_STALLS, () -> true)).isEmpty();
    }

    @Test
    void finalistsKeepTheDefaultOfAKnobThatGainsNothing() {
        Space space = Space.of(Cases.pool("xnu"), Cases.scenario(4000, 4096));
        var trials = new Trials(space, SearchTest::slope);
        new Search(trials, Cases.LEAST_STALLS, 1, () -> 0).run();

        assertThat(Finalists.of(trials, Cases.LEAST_STALLS, () -> true))
                .hasSizeGreaterThan(1)
                .extracting(trial -> trial.setting().value("xnu.batch"))
                .containsOnly(space.defaults().value("xnu.batch"));
    }

    private static Screening screen(Journal journal) {
        return screen(journal, Workers.local());
    }

    private static Screening screen(Journal journal, Workers workers) {
        return Screening.of(
                Cases.space("kswapd"),
                Cases.scenario(),
                Cases.LEAST_STALLS,
                1,
                Cases.AMPLE_TIME,
                journal,
                workers,
                _ -> {});
    }

    @Test
    void distantWorkersScreenAsLocalOnesDoAndInFewerRounds() throws IOException {
        var workers = new DistantWorkers(8, _ -> {});
        try (Journal one = Journal.open(Files.createDirectory(folder.resolve("one")), false);
                Journal many = Journal.open(folder, false)) {
            Screening local = screen(one);
            Screening distant = screen(many, workers);

            assertThat(distant.trials()).isEqualTo(local.trials());
            assertThat(distant.finalists()).isEqualTo(local.finalists());
            assertThat(workers.rounds()).isLessThan(local.trials().size() / 3);
        }
    }

    @Test
    void aScreeningCutsStallsAndResumesToTheSameResult() throws IOException {
        Screening whole;
        try (Journal journal = Journal.open(folder, false)) {
            whole = screen(journal);
        }
        Outcome usual = whole.defaults().outcome();
        assertThat(whole.finalists()).isNotEmpty().allSatisfy(finalist -> {
            assertThat(finalist.outcome().stallNanos()).isLessThan(usual.stallNanos());
            assertThat(finalist.outcome().faults()).isLessThanOrEqualTo(usual.faults() * 102 / 100);
        });
        assertThat(whole.front(Aim.STALL))
                .hasSizeLessThan(whole.trials().size())
                .contains(whole.finalists().getFirst());
        assertThat(whole.survey().plane())
                .hasSizeGreaterThan(20)
                .startsWith(whole.survey().centre());
        assertThat(whole.survey().effects())
                .hasSize(3)
                .first()
                .extracting(Survey.Effect::key)
                .isEqualTo("kswapd.high");

        Path file = folder.resolve(Journal.FILE_NAME);
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) / 2));
        try (Journal journal = Journal.open(folder, false)) {
            Screening resumed = screen(journal);

            assertThat(journal.resumedRuns())
                    .isBetween(whole.trials().size() / 3, whole.trials().size() * 2 / 3);
            assertThat(resumed.trials()).isEqualTo(whole.trials());
            assertThat(resumed.finalists()).isEqualTo(whole.finalists());
        }
    }

    @Test
    void runsOfAnotherBuildAreRefused() throws IOException {
        try (Journal journal = Journal.open(folder, false)) {
            journal.requireSame("machine or build of pagelab", "checksum of another");

            assertThatThrownBy(() -> screen(journal)).hasMessageContaining("another machine or build");
        }
    }
}
