package io.pagelab.cli.view;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Spans;
import io.pagelab.replay.tune.Aim;
import io.pagelab.replay.tune.PoolFile;
import io.pagelab.replay.tune.Screening;
import io.pagelab.replay.tune.Setting;
import io.pagelab.replay.tune.Survey;
import io.pagelab.replay.tune.Upstream;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Link;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import io.pagelab.tune.Contest;
import io.pagelab.tune.Tuning;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;

/** A tuning as a document. {@code notes} are those of its inputs. */
public record TuningView(Tuning tuning, TuningFindings findings, List<String> notes) {
    public Document document() {
        List<String> allNotes = new ArrayList<>(List.of("Tuned for " + TuningWords.circumstances(tuning.scenario())));
        allNotes.addAll(notes);
        allNotes.addAll(findings.notes());
        var plots = new TuningPlots(tuning);
        List<Section> sections = new ArrayList<>(List.of(beforeAndAfter()));
        if (!tuning.contests().isEmpty()) {
            sections.add(finalists(plots));
        }
        sections.add(new Section("What it costs", screened(), plots.fronts()));
        sections.add(whatMatters(plots));
        sections.add(upstream());
        String title = "Tuning " + tuning.space().reclaimer() + " with "
                + tuning.space().policy();
        return new Document(title, findings.all(), allNotes, sections);
    }

    private Aim aim() {
        return tuning.objective().aim();
    }

    private Section beforeAndAfter() {
        Setting usual = tuning.space().defaults();
        Setting chosen = tuning.chosen().setting();
        var settings = new Table(
                List.of("Setting", "Default", "Chosen"),
                1,
                usual.keys().keySet().stream()
                        .map(key -> List.of(key, usual.value(key), chosen.value(key)))
                        .toList());
        var figures = Table.of(
                List.of("Mean live run", "Default", "Chosen", "Change"),
                1,
                List.of(
                        count("Direct reclaims", run -> (double) run.directReclaims()),
                        time("Stall time", run -> (double) run.stallNanos()),
                        count("Faults", run -> (double) run.faults()),
                        count("Store writes", run -> (double) run.storeWrites()),
                        time("p99", run -> (double) run.p99Nanos()),
                        count("Operations a busy second", Outcome::throughput),
                        count("Free frames", Outcome::meanFreeFrames)));
        return new Section(
                "Before and after",
                "A live run plays " + Numbers.counted(tuning.before().operations(), "operation")
                        + " from the second half of the trace, which the search never saw.",
                List.of(settings, figures, new Link(PoolFile.NAME, PoolFile.NAME)));
    }

    private List<Cell> count(String name, ToDoubleFunction<Outcome> figure) {
        return figure(Cell.plain(name), figure, value -> Numbers.whole(Math.round(value)));
    }

    private List<Cell> time(String name, ToDoubleFunction<Outcome> figure) {
        return figure(Cell.showing(name).with("", name + " (ns)"), figure, nanos -> Spans.text(Math.round(nanos)));
    }

    private List<Cell> figure(Cell name, ToDoubleFunction<Outcome> figure, DoubleFunction<String> spelling) {
        double before = figure.applyAsDouble(tuning.before());
        double after = figure.applyAsDouble(tuning.after());
        return List.of(name, Cell.number(before, spelling), Cell.number(after, spelling), change(before, after));
    }

    private static Cell change(double before, double after) {
        return Cell.showing(TuningWords.change(before, after)).with(Cell.FRACTION, TuningWords.growth(before, after));
    }

    private Section finalists(TuningPlots plots) {
        String cost = TuningWords.capitalised(aim().costName());
        var table = Table.of(
                List.of("Finalist", "Verdict", "Pairs", "Model", cost + ", live", "Faults, live"),
                2,
                tuning.contests().stream().map(this::cells).toList());
        return new Section(
                "Finalists",
                "Each is named by its low and high watermark, in free frames, and set against the defaults in virtual"
                        + " time and live. A live change is the trimmed mean over the pairs, with its bounds.",
                List.of(table, plots.changes()));
    }

    private List<Cell> cells(Contest contest) {
        boolean ran = !contest.pairs().isEmpty();
        return List.of(
                Cell.plain(TuningPlots.nameOf(contest, tuning)),
                Cell.plain(verdictOf(contest)),
                Cell.whole(contest.pairs().size()),
                change((double) aim().cost(tuning.screening().defaults().outcome()), (double)
                        aim().cost(contest.finalist().outcome())),
                ran ? bounded(contest.change()) : Cell.NONE,
                ran
                        ? change((double) contest.meanOfDefaults().faults(), (double)
                                contest.meanOfFinalist().faults())
                        : Cell.NONE);
    }

    private static Cell bounded(Interval change) {
        return Cell.showing(TuningWords.bounded(change))
                .with(Cell.FRACTION, change.slowdown())
                .with("low", change.low())
                .with("high", change.high());
    }

    private String verdictOf(Contest contest) {
        if (contest.brokeDown()) {
            return "ran out of memory or time";
        }
        return contest.verdict().word()
                + (contest.verdict() == Verdict.IMPROVED && !contest.costsLessInAll() ? ", but not in sum" : "")
                + (contest.keepsToTheFaultLimit() ? "" : ", too many faults")
                + (tuning.winner().equals(Optional.of(contest)) ? ", chosen" : "");
    }

    private String screened() {
        Screening screening = tuning.screening();
        return Numbers.counted(screening.trials().size(), "setting") + " in virtual time, each on "
                + Numbers.counted(screening.scenario().operations(), "operation")
                + " from the first half of the trace. No setting lies below the front and to its left.";
    }

    private Section whatMatters(TuningPlots plots) {
        Survey survey = tuning.screening().survey();
        double usual = (double) tuning.screening().defaults().outcome().faults();
        var table = Table.of(
                List.of("Setting", TuningWords.capitalised(aim().costName()), "Swing", "Faults against the defaults"),
                1,
                survey.effects().stream()
                        .map(effect -> List.of(
                                Cell.plain(effect.key()),
                                Cell.showing(Spans.text(effect.leastCost()) + " to " + Spans.text(effect.mostCost()))
                                        .with("least, ns", effect.leastCost())
                                        .with("most, ns", effect.mostCost()),
                                Cell.showing(effect.swing() == 0 ? "none" : Spans.text(effect.swing()))
                                        .with("ns", effect.swing()),
                                Cell.showing(TuningWords.change(usual, (double) effect.leastFaults()) + " to "
                                                + TuningWords.change(usual, (double) effect.mostFaults()))
                                        .with("least, fraction", TuningWords.growth(usual, (double)
                                                effect.leastFaults()))
                                        .with("most, fraction", TuningWords.growth(usual, (double)
                                                effect.mostFaults()))))
                        .toList());
        return new Section(
                "Which settings matter",
                "In virtual time, each setting goes through its whole range while the others stay at the search's best."
                        + " A watermark takes those below it along. The one that matters most comes first.",
                List.of(table, plots.heatMap()));
    }

    private Section upstream() {
        List<Upstream> knobs = tuning.space().upstream(tuning.chosen().setting());
        return new Section(
                "Upstream knobs, as a starting point from a model",
                "The pool follows that system's design but is not that system. Measure there before you keep a value.",
                List.of(new Table(
                        List.of("System", "Knob", "Value", "Remark"),
                        4,
                        knobs.stream()
                                .map(knob -> List.of(knob.system(), knob.knob(), knob.value(), knob.remark()))
                                .toList())));
    }
}
