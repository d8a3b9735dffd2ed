package io.pagelab.report.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagelab.report.result.Machine;
import io.pagelab.report.result.Part;
import io.pagelab.report.result.Results;
import io.pagelab.report.result.RunRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** All that there is to say about one run. */
public record Report(RunRecord run, Results results) {
    private static final double GIBIBYTE = 1L << 30;

    public record Fact(String name, String value) {}

    /** The answers, with whatever failed at the top. */
    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        for (RunRecord.PartRecord part : run.parts()) {
            part.failures()
                    .forEach(failure ->
                            findings.add(new Finding(part.part().title() + " failed", Finding.Tone.BAD, failure)));
        }
        findings.addAll(new SpeedSummary(scores()).findings());
        traces().forEach(trace -> trace.ranking().finding().ifPresent(findings::add));
        if (results.files().containsKey(Part.STRESS.fileName())) {
            findings.add(stress().finding());
        }
        findings.sort(Comparator.comparing(finding -> finding.tone() != Finding.Tone.BAD));
        return findings;
    }

    /** The findings as bars. A replay alone needs none, since its own section starts with them. */
    public List<Bars> glance() {
        List<Bars> charts = new ArrayList<>(new SpeedSummary(scores()).bars());
        List<TraceView> traces = traces();
        if (!charts.isEmpty() && traces.size() == 1) {
            charts.add(traces.getFirst().ranking().outstanding());
        }
        return charts;
    }

    public List<String> notes() {
        return run.parts().stream()
                .flatMap(part -> part.notes().stream().map(note -> part.part().title() + ": " + note))
                .toList();
    }

    public ScoreView scores() {
        return new ScoreView(results.scores());
    }

    /** By the index of their row in the table of {@link #scores}, ascending. */
    public Map<Integer, Flame> flames() {
        Map<Integer, Flame> flames = new TreeMap<>();
        ScoreView view = scores();
        for (int index = 0; index < results.scores().size(); index++) {
            byte[] stacks = results.files().get(Results.stacksFile(index));
            if (stacks != null) {
                Link page = new Link("Zoom and search", Results.flameGraphFile(index));
                flames.put(view.rowOf(results.scores().get(index)), new Flame(new String(stacks, UTF_8), page));
            }
        }
        return flames;
    }

    public List<TraceView> traces() {
        return TraceView.of(results.faultCounts());
    }

    public StressView stress() {
        return new StressView(results.stressVerdicts());
    }

    public String date() {
        return run.started().replace("T", " ").replace("Z", " UTC");
    }

    public List<Fact> circumstances() {
        Machine machine = run.machine();
        return List.of(
                new Fact("Processor", machine.cpu()),
                new Fact("Cores", Numbers.whole(machine.cores())),
                new Fact("Memory", Numbers.fixed(machine.memoryBytes() / GIBIBYTE, 1) + " GiB"),
                new Fact("System", machine.os()),
                new Fact("JDK", machine.jdk()),
                new Fact("Started", date()),
                new Fact("Took", (run.seconds() < 60 ? "" : run.seconds() / 60 + " min ") + run.seconds() % 60 + " s"),
                new Fact("Version", run.version()),
                new Fact("Command", run.command()));
    }
}
