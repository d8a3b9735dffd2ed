package io.pagelab.cli.view;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Spans;
import io.pagelab.replay.tune.Aim;
import io.pagelab.replay.tune.PoolFile;
import io.pagelab.replay.tune.Screening;
import io.pagelab.replay.tune.Setting;
import io.pagelab.replay.tune.Survey;
import io.pagelab.replay.tune.Upstream;
import io.pagelab.report.verdict.Verdict;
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
        DoubleFunction<String> count = value -> Numbers.whole(Math.round(value));
        DoubleFunction<String> time = nanos -> Spans.text(Math.round(nanos));
        var figures = new Table(
                List.of("Mean live run", "Default", "Chosen", "Change"),
                1,
                List.of(
                        figure("Direct reclaims", run -> (double) run.directReclaims(), count),
                        figure("Stall time", run -> (double) run.stallNanos(), time),
                        figure("Faults", run -> (double) run.faults(), count),
                        figure("Store writes", run -> (double) run.storeWrites(), count),
                        figure("p99", run -> (double) run.p99Nanos(), time),
                        figure("Operations a busy second", Outcome::throughput, count),
                        figure("Free frames", Outcome::meanFreeFrames, count)));
        return new Section(
                "Before and after",
                "A live run plays " + Numbers.counted(tuning.before().operations(), "operation")
                        + " from the second half of the trace, which the search never saw.",
                List.of(settings, figures, new Link(PoolFile.NAME, PoolFile.NAME)));
    }

    private List<String> figure(String name, ToDoubleFunction<Outcome> figure, DoubleFunction<String> spelling) {
        double before = figure.applyAsDouble(tuning.before());
        double after = figure.applyAsDouble(tuning.after());
        return List.of(name, spelling.apply(before), spelling.apply(after), TuningWords.change(before, after));
    }

    private Section finalists(TuningPlots plots) {
        String cost = TuningWords.capitalised(aim().costName());
        var table = new Table(
                List.of("Finalist", "Verdict", "Pairs", "Model", cost + ", live", "Faults, live"),
                2,
                tuning.contests().stream().map(this::cells).toList());
        return new Section(
                "Finalists",
                "Each is named by its low and high watermark, in free frames, and set against the defaults in virtual"
                        + " time and live. A live change is the trimmed mean over the pairs, with its bounds.",
                List.of(table, plots.changes()));
    }

    private List<String> cells(Contest contest) {
        boolean ran = !contest.pairs().isEmpty();
        return List.of(
                TuningPlots.nameOf(contest, tuning),
                verdictOf(contest),
                Numbers.whole(contest.pairs().size()),
                TuningWords.change(
                        (double) aim().cost(tuning.screening().defaults().outcome()),
                        (double) aim().cost(contest.finalist().outcome())),
                ran ? TuningWords.bounded(contest.change()) : Numbers.NONE,
                ran
                        ? TuningWords.change((double) contest.meanOfDefaults().faults(), (double)
                                contest.meanOfFinalist().faults())
                        : Numbers.NONE);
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
        var table = new Table(
                List.of("Setting", TuningWords.capitalised(aim().costName()), "Swing", "Faults against the defaults"),
                1,
                survey.effects().stream()
                        .map(effect -> List.of(
                                effect.key(),
                                Spans.text(effect.leastCost()) + " to " + Spans.text(effect.mostCost()),
                                effect.swing() == 0 ? "none" : Spans.text(effect.swing()),
                                TuningWords.change(usual, (double) effect.leastFaults()) + " to "
                                        + TuningWords.change(usual, (double) effect.mostFaults())))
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
