package io.pagelab.replay.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.PagePool;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.remote.LocalRedis;
import io.pagelab.replay.remote.Redis;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tiny runs on real threads. Nothing here depends on how fast they go. */
class LiveStudiesTest {
    private static final String TRACE = "uniform:pages=512,accesses=600";
    private static final String PASSWORD = "opensesame";

    @TempDir
    private Path folder;

    @Test
    void reclaimersCoversEveryReclaimerAndLeavesOutTheWarmUp() {
        StudyResult result = run("reclaimers", ConfigFile.NONE);
        List<ReclaimersStudy.Row> rows = Requests.rows(result, ReclaimersStudy.Row.class);

        assertThat(rows).map(ReclaimersStudy.Row::reclaimer).containsExactlyInAnyOrderElementsOf(PagePool.reclaimers());
        assertThat(rows).allMatch(row -> row.operations() <= 100 && row.faults() <= 2 * row.operations());
        assertThat(rows).allMatch(row -> row.reclaimer().equals("demand") == (row.daemons() == 0));
        assertThat(rows.getFirst().stalls()).isEqualTo(rows.getFirst().faults());
        assertThat(result.findings().getFirst().conclusive()).isFalse();
    }

    @Test
    void withoutBackgroundEvictionEveryFaultOfAFullPoolStalls() {
        List<TiersStudy.Row> rows = Requests.rows(run("tiers", ConfigFile.NONE), TiersStudy.Row.class);

        assertThat(rows)
                .map(row -> row.eviction() + " " + row.rate())
                .containsExactly("background 1000,inline 1000,background 2000,inline 2000,background 4000,inline 4000"
                        .split(","));
        assertThat(rows)
                .filteredOn(row -> row.eviction().equals("inline"))
                .allMatch(row -> row.stalls() == row.faults())
                .anyMatch(row -> row.demotions() > 0);
    }

    @Test
    void pageoutPriorityHasTheRealTimeThreadReadAtEachPause() {
        StudyResult result = run("pageout-priority", ConfigFile.NONE);

        assertThat(Requests.rows(result, PageoutPriorityStudy.Row.class))
                .hasSize(5)
                .allMatch(row -> row.reads() > 0 && row.reads() <= 50 && row.faults() > 0);
        assertThat(result.findings()).noneMatch(Conclusion::conclusive);
    }

    @Test
    void remoteMemoryStartsItsOwnServerIfTheSettingsNameNone() throws IOException {
        Redis.assumeInstalled();
        StudyResult result = run("remote-memory", config("stallLimit=20s"));

        assertThat(Requests.rows(result, RemoteMemoryStudy.Row.class))
                .map(RemoteMemoryStudy.Row::target)
                .containsExactly("redis (batch 1)", "redis (batch 8)", "redis (batch 64)", "file", "memory");
        assertThat(result.method()).contains("a Redis on this machine");
    }

    @Test
    @Tag("slow")
    void remoteMemoryUsesTheUsersServerAndKeepsThePasswordToItself() throws IOException {
        Redis.assumeInstalled();
        try (LocalRedis redis = LocalRedis.start()) {
            String url = redis.url().replace("://", "://default:" + PASSWORD + "@");
            ConfigFile config = config("redis.url=" + url);

            assertThat(run("remote-memory", config).toString())
                    .contains("the Redis that the settings name")
                    .doesNotContain(PASSWORD);
            assertThatThrownBy(() -> run("remote-memory", config("redis.url=" + url.replace("default", "nobody"))))
                    .isInstanceOf(StudyFailedException.class)
                    .message()
                    .doesNotContain(PASSWORD);
        }
    }

    @Test
    void theSettingsFileReachesThePools() throws IOException {
        ConfigFile tooSmall = config("kswapd.min=1000\nkswapd.low=2000\nkswapd.high=3000");

        assertThatThrownBy(() -> run("reclaimers", tooSmall))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("3000");
    }

    private ConfigFile config(String text) throws IOException {
        return ConfigFile.read(Files.writeString(folder.resolve("pool.properties"), text));
    }

    private static StudyResult run(String name, ConfigFile config) {
        LiveOptions live = new LiveOptions(config, 2000, Duration.ofMillis(50));
        StudyResult result = Studies.run(name, Requests.of(TRACE, live, "128"));
        assertThat(result.method()).contains("vary from run to run");
        assertThat(result.figures())
                .isNotEmpty()
                .allMatch(figure -> !figure.series().isEmpty());
        assertThat(result.toString()).doesNotContain("NaN", "Infinity");
        return result;
    }
}
