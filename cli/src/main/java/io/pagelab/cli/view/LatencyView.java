package io.pagelab.cli.view;

import io.pagelab.config.PoolKeys;
import io.pagelab.latency.Kind;
import io.pagelab.latency.Latencies;
import io.pagelab.latency.LiveResult;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Overload;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.StoreProfile;
import io.pagelab.report.result.Json;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Link;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Shows one live run. */
public record LatencyView(LiveResult result, ConfigFile settings, List<String> notes) {
    public static final String LOG_NAME = "latency.hlog";

    private static final List<Kind> SERVED = List.of(Kind.HIT, Kind.FAULT, Kind.STALL);

    /** In nanoseconds; all are 0 where the count is. */
    record Percentiles(long count, long p50, long p90, long p99, long p999, long p9999, long max) {
        static Percentiles of(Histogram values) {
            return new Percentiles(
                    values.getTotalCount(),
                    values.getValueAtPercentile(50),
                    values.getValueAtPercentile(90),
                    values.getValueAtPercentile(99),
                    values.getValueAtPercentile(99.9),
                    values.getValueAtPercentile(99.99),
                    values.getMaxValue());
        }

        List<Cell> row(String name) {
            Stream<Cell> times =
                    Stream.of(p50, p90, p99, p999, p9999, max).map(nanos -> count == 0 ? Cell.NONE : Cells.time(nanos));
            return Stream.concat(Stream.of(Cell.plain(name), Cell.whole(count)), times)
                    .toList();
        }
    }

    public Map<String, @Nullable Object> fields() {
        Scenario scenario = result.scenario();
        Outcome outcome = result.outcome();
        Latencies latencies = result.latencies();
        Optional<Overload> overload = Overload.of(scenario, outcome);
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(Json.fieldsOf(Percentiles.of(latencies.all())));
        fields.put("unserved", latencies.of(Kind.UNSERVED).getTotalCount());
        fields.put("faults", outcome.faults());
        fields.put("directReclaims", outcome.directReclaims());
        fields.put("stallNanos", outcome.stallNanos());
        fields.put("meanFreeFrames", outcome.meanFreeFrames());
        fields.put("rate", scenario.arrivals().rate());
        fields.put("achievedRate", outcome.achievedRate());
        fields.put("keptPace", Overload.keptPace(scenario, outcome));
        fields.put("overloaded", overload.isPresent());
        fields.put("mostRate", overload.map(Overload::mostRate).orElse(null));
        Map<String, Percentiles> kinds = new LinkedHashMap<>();
        Map<String, Percentiles> service = new LinkedHashMap<>();
        for (Kind kind : SERVED) {
            kinds.put(kind.label(), Percentiles.of(latencies.of(kind)));
            service.put(kind.label(), Percentiles.of(latencies.service(kind)));
        }
        fields.put("kinds", kinds);
        fields.put("service", service);
        fields.put("driverDelay", Percentiles.of(latencies.driverDelays()));
        fields.put("withoutDriverDelay", Percentiles.of(latencies.withoutDriverDelays()));
        fields.put("jvm", result.jvm());
        fields.put("trace", scenario.excerpt().name());
        fields.put("arrivals", scenario.arrivals().describe());
        fields.put("frames", scenario.frames());
        fields.put("pageSize", scenario.pageSize());
        fields.put("threads", scenario.threads());
        fields.put("reclaimer", reclaimer());
        fields.put("policy", policy());
        fields.put("watermarks", new TreeMap<>(result.watermarks()));
        fields.put("store", store());
        fields.put(
                "findings",
                LatencyFindings.of(result).stream().map(Finding::text).toList());
        fields.put("notes", allNotes());
        return fields;
    }

    public Document document() {
        Latencies latencies = result.latencies();
        List<List<Cell>> fromDue =
                new ArrayList<>(List.of(Percentiles.of(latencies.all()).row("all")));
        List<List<Cell>> fromStart = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            if (SERVED.contains(kind)) {
                fromStart.add(Percentiles.of(latencies.service(kind)).row(LatencyPlots.name(kind)));
            }
            if (SERVED.contains(kind) || latencies.of(kind).getTotalCount() > 0) {
                fromDue.add(Percentiles.of(latencies.of(kind)).row(LatencyPlots.name(kind)));
            }
        }
        fromStart.add(Percentiles.of(latencies.driverDelays()).row("driver's delay"));
        LatencyPlots plots = new LatencyPlots(result);
        return new Document(
                "Latency",
                LatencyFindings.of(result),
                allNotes(),
                List.of(
                        new Section(
                                "From when each operation was due",
                                "What a caller sees. A hit that queued behind a stall counts as a slow hit.",
                                List.of(
                                        table(fromDue),
                                        plots.percentiles(),
                                        plots.worstLatencies(),
                                        new Link("The histograms, as HdrHistogram's interval log", LOG_NAME))),
                        new Section(
                                "Within the pool",
                                "The same operations from when they began, and how late the driver began them although their thread was free.",
                                List.of(table(fromStart), plots.freeFrames(), plots.closeUp()))));
    }

    private static Table table(List<List<Cell>> rows) {
        return Table.of(List.of("operations", "count", "p50", "p90", "p99", "p99.9", "p99.99", "max"), 1, rows);
    }

    private List<String> allNotes() {
        Scenario scenario = result.scenario();
        List<String> all = new ArrayList<>();
        all.add(String.format(
                Locale.ROOT,
                "%s played %s of %s, after a warm-up. Their pace was %s.",
                Numbers.counted(scenario.threads(), "thread"),
                Numbers.counted(scenario.operations(), "operation"),
                scenario.excerpt().describe(),
                scenario.arrivals().describe()));
        all.add(String.format(
                Locale.ROOT,
                "The pool had %,d frames of %,d bytes, the %s policy and the %s reclaimer%s. %s was %s.",
                scenario.frames(),
                scenario.pageSize(),
                policy(),
                reclaimer(),
                settings.isGiven() ? ", with the settings of " + settings : "",
                scenario.store().measured() ? "The " + storeName() + " store" : "A made-up store",
                scenario.store().describe()));
        if (scenario.filePages() > 0) {
            all.add(Numbers.whole(scenario.filePages())
                    + " of the pages belonged to a file, on a made-up store of that speed.");
        }
        all.addAll(notes);
        all.add("This ran in real time on "
                + Numbers.counted(Runtime.getRuntime().availableProcessors(), "processor")
                + ", so the figures vary from run to run. "
                + (result.seatedApart()
                        ? "Each thread had one to itself, and the daemons had the rest."
                        : "The threads shared them with the daemons."));
        return all;
    }

    private Map<String, @Nullable Object> store() {
        StoreProfile profile = result.scenario().store();
        Map<String, @Nullable Object> store = new LinkedHashMap<>();
        store.put("name", profile.measured() ? storeName() : null);
        store.put("measured", profile.measured());
        store.put("readNanos", profile.readNanos());
        store.put("writeNanos", profile.writeNanos());
        store.put(
                "bytesPerSecond", profile.bytesPerSecond() == StoreProfile.UNLIMITED ? null : profile.bytesPerSecond());
        store.put("reads", result.outcome().storeReads());
        store.put("writes", result.outcome().storeWrites());
        return store;
    }

    private String storeName() {
        return settings.find(PoolKeys.STORE).orElse("file");
    }

    private String reclaimer() {
        return settings.find(PoolKeys.RECLAIMER).orElse("kswapd");
    }

    private String policy() {
        return settings.find(PoolKeys.POLICY).orElse(PoolKeys.DEFAULT_POLICY);
    }
}
