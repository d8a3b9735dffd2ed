package io.pagelab.replay.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.replay.study.StudyResult.Conclusion;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** A live run cannot be made to go one way, so these rows are made up. */
class LiveFindingsTest {
    private static final ReclaimersStudy.Row DEMAND = reclaimer("demand", true, 100, 0);

    @Test
    void reclaimersClaimsUnderOnePercentAndNoIdleCpuOnlyIfEachRowHasThem() {
        assertThat(ReclaimersStudy.conclude(
                        List.of(DEMAND, reclaimer("kswapd", true, 0.99, 0), reclaimer("lpet", true, 0, 0))))
                .allMatch(Conclusion::conclusive)
                .map(Conclusion::text)
                .anyMatch(text -> text.startsWith("Each background reclaimer left under 1%"))
                .contains("Idle, no reclaimer's threads used any CPU time.");
        assertThat(ReclaimersStudy.conclude(
                        List.of(DEMAND, reclaimer("kswapd", true, 1, 0), reclaimer("lpet", true, 0, 40))))
                .map(Conclusion::text)
                .anyMatch(text -> text.startsWith("kswapd left 1% or more"))
                .contains("Idle, the CPU time a second was 40 us for lpet, and none for the others.");
    }

    @Test
    void reclaimersSettlesNothingAboutALoadThatWasNotSustained() {
        assertThat(ReclaimersStudy.conclude(List.of(DEMAND, reclaimer("xnu", false, 0, 0))))
                .filteredOn(Conclusion::conclusive)
                .map(Conclusion::topic)
                .containsExactly("idle");
    }

    @Test
    void tiersReportsWhicheverWayItWent() {
        assertThat(TiersStudy.conclude(tier("background", true, 2, 900), tier("inline", true, 100, 30)))
                .matches(Conclusion::conclusive)
                .extracting(Conclusion::text)
                .asString()
                .contains("2.00% of 5,000 faults", "against 100.00%", "900 us against 30 us");
        assertThat(TiersStudy.conclude(tier("background", true, 2, 900), tier("inline", false, 100, 30)))
                .isEqualTo(new Conclusion("1,000 a second", false, "The rate was too high for inline eviction."));
    }

    @Test
    void pageoutPriorityBlamesThePauseOnlyIfItAddedPageWaits() {
        assertThat(PageoutPriorityStudy.conclude(List.of(pause(0, 0, 0.5), pause(4000, 3, 20))))
                .allMatch(Conclusion::conclusive)
                .anyMatch(finding ->
                        finding.text().contains("0.5% of its reads with no pause, and in 20.0% with 4.0 ms"));
        assertThat(PageoutPriorityStudy.conclude(List.of(pause(0, 0, 0.5), pause(4000, 0, 20)))
                        .getLast()
                        .conclusive())
                .isFalse();
    }

    @Test
    void remoteMemoryQuotesTheTailOfTheFastestBatch() {
        assertThat(RemoteMemoryStudy.conclude(List.of(
                                store("redis", 1, 900, 70), store("redis", 8, 400, 80), store("file", null, 9000, 5)))
                        .text())
                .contains("against 9,000 for file", "70 us in batches of 1, against 5 us for file");
    }

    @Test
    void oneDisturbedRunUnsettlesEveryFinding() {
        List<Conclusion> findings = List.of(new Conclusion("load", true, "Fine."));
        LiveRow disturbed = new PageoutPriorityStudy.Row(0, 5000, 0, 0, 3000, 0, 1, 2, 3, 4, 35);

        assertThat(LiveRow.qualify(findings, List.of(DEMAND))).isEqualTo(findings);
        assertThat(LiveRow.qualify(findings, List.of(DEMAND, disturbed)))
                .noneMatch(Conclusion::conclusive)
                .map(Conclusion::topic)
                .containsExactly("machine", "load");
    }

    private static ReclaimersStudy.Row reclaimer(String name, boolean keptPace, double direct, double idle) {
        return new ReclaimersStudy.Row(
                name, "clock", 9000, keptPace, 20, 5000, 0, 0, direct, 0, 1, 2, 3, 4, 0, 1, 5, idle);
    }

    private static TiersStudy.Row tier(String eviction, boolean keptPace, double direct, double p99) {
        return new TiersStudy.Row(eviction, 1000, keptPace, 5000, 0, direct, 0, 0, 0, 1, p99, p99, p99, 0, 0);
    }

    private static PageoutPriorityStudy.Row pause(int micros, double waits, double late) {
        return new PageoutPriorityStudy.Row(micros, 5000, 0, waits, 3000, late, 1, 2, 3, 4, 0);
    }

    private static RemoteMemoryStudy.Row store(String name, @Nullable Integer batch, long flatOut, double p99) {
        return new RemoteMemoryStudy.Row(name, batch, 100, 25, true, 5000, 0, 1, p99, p99, p99, 0, flatOut);
    }
}
