package io.pagelab.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.pagelab.bench.fork.ForkJob;
import io.pagelab.config.PoolKeys;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Benchmarks under other reclaimers and settings than the default. */
class ReclaimersTest {
    @TempDir
    Path folder;

    private final BenchRequest request = Quick.request().implementations(List.of("pagelab"));

    @Test
    @Tag("slow")
    void eachDesignRunsWithItsOwnPolicyAndReportsItsDirectReclaims() throws Exception {
        BenchResult result = request.benchmarks("mixed")
                .reclaimers(List.of("demand", "xnu", "cachelib", "lpet"))
                .residentShares(List.of(25))
                .store("memory")
                .plan()
                .run(folder, (_, _) -> {});

        assertThat(result.failures()).isEmpty();
        assertThat(result.rows())
                .extracting(BenchRow::policy, BenchRow::reclaimer)
                .containsExactly(
                        tuple(PoolKeys.DEFAULT_POLICY, "demand"),
                        tuple("xnu", "xnu"),
                        tuple("cachelib-lru", "cachelib"),
                        tuple("lpet", "lpet"));
        assertThat(result.rows())
                .allSatisfy(row -> assertThat(row.directReclaimShare()).isBetween(0.0, 1.0));
        assertThat(result.rows().getFirst().directReclaimShare()).isGreaterThan(0.99);
        assertThat(Quick.resultsIn(folder).findValuesAsText("reclaimer"))
                .containsExactly("demand", "xnu", "cachelib", "lpet");
    }

    @Test
    @Tag("slow")
    void allStaysResidentEvenIfTheSettingsKeepMuchMemoryFree() throws Exception {
        ConfigFile wasteful = config(
                "kswapd.scaleFactor=3000",
                "cachelib.tiers=memory:1",
                "cachelib.lowEvictionAcWatermark=50",
                "cachelib.highEvictionAcWatermark=60",
                "cachelib.promotionAcWatermark=70");

        BenchResult result = request.config(wasteful)
                .reclaimers(List.of("kswapd", "cachelib"))
                .plan()
                .run(folder, (_, _) -> {});

        assertThat(result.failures()).isEmpty();
        assertThat(result.rows()).extracting(BenchRow::missRatio).containsExactly(0.0, 0.0);
        JsonNode parameters = Quick.resultsIn(folder).at("/0/params");
        assertThat(parameters.fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder("impl", "policy", "resident", "store", "workload", "config");
    }

    @Test
    void theFileServesWhereTheRequestIsSilent() throws IOException {
        request.config(config("policy=fifo", "reclaimer=lpet", "store=memory", "memory=1GiB"));

        assertThat(rows()).containsExactly("read, pagelab fifo/lpet, 100 % resident");
        assertThat(request.plan().schedule().getFirst().variant().store()).isEqualTo("memory");
        assertThat(request.plan().notes()).singleElement().asString().contains("memory", "is not used");

        request.policies(List.of("mglru")).reclaimers(List.of("kswapd"));
        assertThat(rows()).containsExactly("read, pagelab mglru, 100 % resident");
    }

    @Test
    void aRefusedPairIsLeftOutUnlessItsReclaimerHasNoOther() {
        request.reclaimers(List.of("kswapd", "xnu")).policies(List.of("clock", "xnu"));
        assertThat(rows()).hasSize(3).noneMatch(row -> row.contains("clock/xnu"));
        assertThat(request.plan().notes()).singleElement().asString().contains("only with the xnu policy");

        assertThatThrownBy(request.policies(List.of("clock"))::plan)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("only with the xnu policy, not with clock");
    }

    @Test
    void settingsThatThePoolRefusesAreFoundBeforeTheFirstFork() throws IOException {
        request.config(config("kswapd.high=500")).residentShares(List.of(10));

        assertThatThrownBy(request::plan)
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("pool.properties", "10 % resident", "high watermark");
    }

    private List<String> rows() {
        return request.plan().schedule().stream().map(ForkJob::description).toList();
    }

    private ConfigFile config(String... lines) throws IOException {
        return ConfigFile.read(Files.write(folder.resolve("pool.properties"), List.of(lines)));
    }
}
