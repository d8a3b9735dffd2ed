package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.compared;
import static io.pagelab.replay.study.Words.listed;
import static io.pagelab.replay.study.Words.text;

import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Puts a tenant beside a neighbour that scans ever faster, with one pool for both and with a quota for each. */
final class LocalVsGlobalStudy implements Study {
    private static final String WORKLOAD = "zipf:pages=16384,skew=0.9,accesses=100000";

    /** The neighbour's accesses for each hundred of the tenant's. */
    private static final List<Integer> SCAN_RATES = List.of(0, 10, 25, 50, 100, 200);

    record Row(String replacement, String policy, int scanRate, long tenantFaults, double tenantMissPercent) {
        String run() {
            return replacement + " " + policy;
        }
    }

    @Override
    public String name() {
        return "local-vs-global";
    }

    @Override
    public String question() {
        return "When does a frame quota for each space beat one pool for all?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of(Setting.TRACE, Setting.POLICY, Setting.FRAMES);
    }

    @Override
    public StudyResult run(StudyRequest request) {
        List<String> policies = request.policiesOr(List.of("clock", "adaptive"));
        for (String policy : policies) {
            if (!PagePool.policies().contains(policy)) {
                throw new BadInputException(policy + " is only a reference model, and this study needs a real pool");
            }
        }
        Script script = Script.of(request, WORKLOAD);
        int frames = script.size(request, "25%");
        request.progress().accept("local", 0);
        List<Row> local = sweep(script, frames, "clock", true);
        List<Row> rows = new ArrayList<>(local);
        List<Conclusion> findings = new ArrayList<>(List.of(isolation(local)));
        for (String policy : policies) {
            request.progress().accept("global " + policy, findings.size() / (policies.size() + 1.0));
            List<Row> global = sweep(script, frames, policy, false);
            rows.addAll(global);
            findings.add(compare(local, global, script.pages()));
        }
        String method = text(
                "One space played %s, while another read pages that it never read again. They shared %,d frames under the"
                        + " demand reclaimer: globally, or locally with a quota of %,d each.",
                script.describe(), frames, frames / 2);
        var figure = new Figure(
                "The tenant's faults",
                "The neighbour faults on every access, whatever it is given.",
                Axis.linear("neighbour's accesses per 100 of the tenant's"),
                Axis.linear("faults"),
                Series.lines(rows, Row::run, Row::scanRate, Row::tenantFaults));
        return new StudyResult(method, rows, rows, List.of(figure), findings);
    }

    private static List<Row> sweep(Script script, int frames, String policy, boolean local) {
        List<Row> rows = new ArrayList<>();
        for (int rate : SCAN_RATES) {
            try (var pool = new SteppedPool(builder -> builder.frames(frames).policy(policy))) {
                long faults = tenantFaults(pool, script, local ? frames / 2 : Integer.MAX_VALUE, rate);
                rows.add(new Row(
                        local ? "local" : "global", policy, rate, faults, Words.percent(faults, script.length())));
            }
        }
        return rows;
    }

    private static long tenantFaults(SteppedPool pool, Script script, int quota, int rate) {
        Region tenant = pool.mapInNewSpace(script.pages(), quota);
        Region neighbour = pool.mapInNewSpace((long) script.length() * rate / 100 + 1, quota);
        long scanned = 0;
        for (int access = 0; access < script.length(); access++) {
            pool.access(tenant, script.page(access), script.isWrite(access));
            while (scanned < (access + 1L) * rate / 100) {
                pool.access(neighbour, scanned++, false);
            }
        }
        return pool.statistics().faults() - scanned;
    }

    private static Conclusion isolation(List<Row> local) {
        var faults = local.stream().mapToLong(Row::tenantFaults).summaryStatistics();
        return new Conclusion(
                "isolation",
                true,
                faults.getMin() == faults.getMax()
                        ? text(
                                "Under its quota the tenant takes %s at every rate of the scan.",
                                Words.counted(faults.getMin(), "fault"))
                        : text(
                                "Under its quota the tenant takes from %,d to %,d faults.",
                                faults.getMin(), faults.getMax()));
    }

    private static Conclusion compare(List<Row> local, List<Row> global, int pages) {
        String policy = global.getFirst().policy();
        if (IntStream.range(0, local.size())
                .allMatch(at ->
                        local.get(at).tenantFaults() == pages && global.get(at).tenantFaults() == pages)) {
            return new Conclusion(
                    policy, false, "No evicted page of the tenant's comes back, so the two cannot differ.");
        }
        List<Integer> localWins = IntStream.range(0, local.size())
                .filter(at -> local.get(at).tenantFaults() < global.get(at).tenantFaults())
                .mapToObj(SCAN_RATES::get)
                .toList();
        return new Conclusion(
                policy,
                true,
                text(
                        "Against the quota, global %s gives the tenant %s faults beside an idle neighbour, and %s at a scan rate of %d. %s",
                        policy,
                        compared(
                                global.getFirst().tenantFaults(),
                                local.getFirst().tenantFaults()),
                        compared(
                                global.getLast().tenantFaults(), local.getLast().tenantFaults()),
                        SCAN_RATES.getLast(),
                        localWins.isEmpty()
                                ? "The quota wins at no rate."
                                : "The quota wins at " + listed(localWins, String::valueOf) + "."));
    }
}
