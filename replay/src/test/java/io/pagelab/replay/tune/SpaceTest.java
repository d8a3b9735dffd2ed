package io.pagelab.replay.tune;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.PagePool;
import io.pagelab.config.PoolKeys;
import io.pagelab.harness.Internals;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.virtual.VirtualRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class SpaceTest {
    private static final List<String> RECLAIMERS = Space.RECLAIMERS;

    private static PagePool open(Space space, Scenario scenario, Setting setting) {
        return scenario.size(space.config(setting).applyTo(Internals.confined(PagePool.builder())))
                .store("memory")
                .steppedBy(() -> 0)
                .open();
    }

    /** Every corner, and some points between. */
    private static Stream<Setting> extremes(Space space) {
        int dimensions = space.dimensions().size();
        var random = new Random(1);
        Stream<double[]> corners = IntStream.range(0, 1 << dimensions)
                .mapToObj(bits -> IntStream.range(0, dimensions)
                        .mapToDouble(bit -> bits >> bit & 1)
                        .toArray());
        return Stream.concat(
                        corners,
                        Stream.generate(() -> random.doubles(dimensions).toArray())
                                .limit(20))
                .map(space::at);
    }

    @ParameterizedTest
    @FieldSource("RECLAIMERS")
    void thePoolTakesEveryPoint(String reclaimer) {
        for (int frames : new int[] {Scenario.FEWEST_FRAMES, 17, 99, 1000, 20_001}) {
            Scenario scenario = Cases.scenario(frames, 64);
            Space space = Space.of(Cases.pool(reclaimer), scenario);
            extremes(space).distinct().forEach(setting -> {
                try (PagePool pool = open(space, scenario, setting)) {
                    assertThat(pool.watermarks().values())
                            .as(setting.text())
                            .doesNotHaveDuplicates()
                            .isNotEmpty();
                }
            });
        }
    }

    @ParameterizedTest
    @FieldSource("RECLAIMERS")
    void levelsAreThoseThatThePoolActsAt(String reclaimer) {
        Scenario scenario = Cases.scenario(3001, 64);
        Space space = Space.of(Cases.pool(reclaimer).with("cachelib.tiers", "memory:1"), scenario);
        Stream.concat(
                        Stream.of(space.defaults()),
                        space.sweep(space.defaults(), Space.HIGH, 7).stream().skip(1))
                .forEach(setting -> {
                    try (PagePool pool = open(space, scenario, setting)) {
                        assertThat(pool.watermarks().values())
                                .contains(
                                        setting.levels().low(), setting.levels().high());
                    }
                });
    }

    @ParameterizedTest
    @FieldSource("RECLAIMERS")
    void theDefaultsSpelledOutRunAsAPoolWithoutThem(String reclaimer) {
        Space space = Cases.space(reclaimer);

        assertThat(VirtualRun.of(Cases.scenario(), space.config(space.defaults())))
                .isEqualTo(VirtualRun.of(Cases.scenario(), Cases.pool(reclaimer)));
    }

    @ParameterizedTest
    @FieldSource("RECLAIMERS")
    void theGridHasHundredsOfPointsAndMovesEveryDimension(String reclaimer) {
        Space space = Space.of(Cases.pool(reclaimer), Cases.scenario(1000, 4096));
        List<Setting> grid = space.grid();

        assertThat(grid).hasSizeGreaterThan(400).doesNotHaveDuplicates();
        assertThat(space.dimensions())
                .allSatisfy(key -> assertThat(
                                grid.stream().map(setting -> setting.value(key)).distinct())
                        .hasSizeGreaterThan(1));
    }

    @Test
    void aSettingsFileTakesThePlaceOfTheDefaults() {
        ConfigFile file = Cases.pool("cachelib")
                .with("cachelib.highEvictionAcWatermark", "20")
                .with("cachelib.minEvictionBatch", "30");
        Scenario scenario = Cases.scenario(300, 64);
        Space space = Space.of(file, scenario);

        assertThat(space.defaults().levels().high()).isEqualTo(60);
        extremes(space).forEach(setting -> open(space, scenario, setting).close());
    }

    @Test
    void swappinessIsTunedWhereItHasTwoKindsOfPageToWeigh() {
        ConfigFile mglru = Cases.pool("kswapd").with("policy", "mglru");
        Scenario mixed = Cases.scenario().withFileShare(0.5);
        Space space = Space.of(mglru, mixed);
        int dimension = space.dimensions().indexOf("mglru.swappiness");

        assertThat(space.sweep(space.defaults(), dimension, 2).stream()
                        .map(setting ->
                                VirtualRun.of(mixed, space.config(setting)).faults()))
                .hasSize(2)
                .doesNotHaveDuplicates();
        assertThat(space.upstream(space.defaults())).extracting(Upstream::knob).contains("vm.swappiness");
        assertThat(Space.of(mglru, Cases.scenario()).dimensions()).doesNotContain("mglru.swappiness");
    }

    @Test
    void linuxsFormulaTurnsTheUpstreamKnobsBackIntoTheLevels() {
        Scenario scenario = Cases.scenario(50_000, 4096);
        Space space = Space.of(Cases.pool("kswapd").with("kswapd.scaleFactor", "250"), scenario);

        assertThat(space.upstream(space.defaults()))
                .extracting(knob -> knob.knob() + "=" + knob.value())
                .containsExactly("vm.watermark_scale_factor=250", "vm.min_free_kbytes=1788");
        assertThat(space.upstream(space.at(new double[3])).getLast().value()).isEqualTo("1788");
    }

    @Test
    void theFileLoadsAsItIsAndKeepsOtherKeysButNoPassword(@TempDir Path folder) throws IOException {
        Path swap = folder.resolve("a #1 ;'b' \"c\" \\t");
        ConfigFile given = Cases.pool("kswapd")
                .with("memory", "1GiB")
                .with("swapDirectory", swap.toString())
                .with("redis.url", "redis://:sesame@localhost");
        Space space = Space.of(given, Cases.scenario());
        Setting setting = space.at(new double[] {0.7, 0.5, 0.5});
        Files.createDirectory(swap);

        String text = PoolFile.text(space, Cases.scenario(), setting, List.of("a trace named\nframes = 1 \\"));
        Path file = Files.writeString(folder.resolve(PoolFile.NAME), text);

        assertThat(text).doesNotContain("sesame").contains("redis.url");
        assertThat(ConfigFile.read(file).find(PoolKeys.SWAP_DIRECTORY)).contains(swap);
        try (PagePool pool = PagePool.builder().load(file).open()) {
            Levels levels = setting.levels();
            assertThat(pool.statistics().freeFrames()).isEqualTo(300);
            assertThat(pool.watermarks().values()).containsOnly(levels.floor(), levels.low(), levels.high());
        }
    }

    @Test
    void aServerWithoutAPasswordStaysInTheFile() {
        Space space = Space.of(Cases.pool("kswapd").with("redis.url", "redis://localhost:7000/2"), Cases.scenario());

        assertThat(PoolFile.text(space, Cases.scenario(), space.defaults(), List.of()))
                .contains("\nredis.url = redis://localhost:7000/2\n")
                .doesNotContain("left out");
    }
}
