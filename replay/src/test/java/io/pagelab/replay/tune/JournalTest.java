package io.pagelab.replay.tune;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.StoreProfile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JournalTest {
    private static final List<String> STEPS = List.of("one", "two µ", "three");

    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve(Journal.FILE_NAME);
    }

    /** Returns the steps that had to be worked out. */
    private List<String> takeSteps(boolean fresh) throws IOException {
        List<String> worked = new ArrayList<>();
        try (Journal journal = Journal.open(folder, fresh)) {
            for (String step : STEPS) {
                String result = journal.remember(step, () -> {
                    worked.add(step);
                    return step + " done";
                });
                assertThat(result).isEqualTo(step + " done");
            }
        }
        return worked;
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 9})
    void cutAtAnyByteItKeepsExactlyItsWholeLines(int zerosAfter) throws IOException {
        takeSteps(false);
        byte[] whole = Files.readAllBytes(file());
        int lines = 0;
        for (int length = 0; length <= whole.length; length++) {
            lines += length > 0 && whole[length - 1] == '\n' ? 1 : 0;
            Files.write(file(), Arrays.copyOf(Arrays.copyOf(whole, length), length + zerosAfter));

            assertThat(takeSteps(false)).isEqualTo(STEPS.subList(Math.max(0, lines - 1), STEPS.size()));
            assertThat(takeSteps(false)).isEmpty();
        }
    }

    @Test
    void aDamagedLineIsWorkedOutAgain() throws IOException {
        takeSteps(false);
        Files.writeString(file(), Files.readString(file()).replace("µ done", "µ gone"));

        assertThat(takeSteps(false)).containsExactly("two µ", "three");
    }

    @ParameterizedTest
    @CsvSource({"pagelab tune journal 2, has a version", "my notes, is no journal"})
    void anotherFileIsRefusedAndLeftAlone(String content, String cause) throws IOException {
        Files.writeString(file(), content);

        assertThatThrownBy(() -> takeSteps(false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(cause, "--fresh");
        assertThat(file()).hasContent(content);
        assertThat(takeSteps(true)).isEqualTo(STEPS);
    }

    @Test
    void aFinishedTuningIsNotResumed() throws IOException {
        takeSteps(false);
        try (Journal journal = Journal.open(folder, false)) {
            journal.finish();
        }

        assertThat(takeSteps(false)).isEqualTo(STEPS);
    }

    @Test
    void twoTuningsCannotShareAFolder() throws IOException {
        try (Journal _ = Journal.open(folder, false)) {
            assertThatThrownBy(() -> takeSteps(true)).hasMessageContaining("another tuning is running");
        }
    }

    private void bind(ConfigFile pool, Scenario scenario, Objective objective) throws IOException {
        try (Journal journal = Journal.open(folder, false)) {
            Inputs.bind(journal, Space.of(pool, scenario), scenario, objective, 1);
            journal.remember("a run", () -> "done");
        }
    }

    @Test
    void otherInputsAreRefusedByName() throws IOException {
        ConfigFile pool = Cases.pool("kswapd");
        Scenario scenario = Cases.scenario();
        Objective aim = Cases.LEAST_STALLS;
        bind(pool, scenario, aim);
        String recorded = Files.readString(file());

        assertThatThrownBy(() -> bind(Cases.pool("lpet"), scenario, aim))
                .hasMessageContaining("reclaimer: kswapd, not lpet");
        assertThatThrownBy(() -> bind(pool, Cases.scenario(301, 4096), aim))
                .hasMessageContaining("frames: 300, not 301");
        assertThatThrownBy(() -> bind(pool, scenario.first(1700), aim)).hasMessageContaining("another trace");
        assertThatThrownBy(() -> bind(pool, scenario, new Objective(Aim.P99, 0.02)))
                .hasMessageContaining("another aim");
        assertThatThrownBy(() -> bind(pool.with("minTtl", "1s"), scenario, aim))
                .hasMessageContaining("another settings file");
        bind(pool, scenario, aim);
        assertThat(file()).content(UTF_8).isEqualTo(recorded);
    }

    @Test
    void aStoreKeepsItsFirstMeasurement() throws IOException {
        var first = new StoreProfile(1000, 2000, StoreProfile.UNLIMITED, true);
        for (StoreProfile measured : List.of(first, new StoreProfile(1100, 1900, 1 << 30, true))) {
            try (Journal journal = Journal.open(folder, false)) {
                assertThat(Inputs.steady(measured, journal)).isEqualTo(first);
                journal.remember("a run", () -> "done");
            }
        }
    }
}
