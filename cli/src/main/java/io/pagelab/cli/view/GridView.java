package io.pagelab.cli.view;

import io.pagelab.replay.tune.GridCheck;
import io.pagelab.replay.tune.Trial;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The search beside an exhaustive grid, as a document and as the fields of grid.json. */
public record GridView(GridCheck check) {
    private static final double CLOSE_ENOUGH = 0.05;

    public Document document(List<String> notes) {
        var table = Table.of(
                List.of(
                        "Best of",
                        "Setting",
                        "Evaluations",
                        TuningWords.capitalised(check.aim().costName()),
                        "Faults"),
                2,
                List.of(
                        cells("the defaults", check.defaults(), 1),
                        cells("the grid", check.gridBest(), check.points()),
                        cells("the search", check.searchBest(), check.searched())));
        var finding = new Finding(
                "Search against grid",
                check.gap() <= CLOSE_ENOUGH ? Finding.Tone.GOOD : Finding.Tone.DOUBTFUL,
                "With " + Numbers.percent((double) check.searched() / check.points())
                        + " of the grid's evaluations, the search reaches "
                        + TuningWords.cost(check.aim(), check.searchBest().outcome()) + " against "
                        + TuningWords.cost(check.aim(), check.gridBest().outcome())
                        + (Double.isFinite(check.gap()) ? ": " + TuningWords.change(check.gap()) + "." : "."));
        List<String> allNotes = new ArrayList<>(List.of("For " + TuningWords.circumstances(check.scenario())));
        allNotes.addAll(notes);
        String introduction =
                "Each evaluation plays " + Numbers.counted(check.scenario().operations(), "operation")
                        + " in virtual time. Only settings within the limit on faults count.";
        return new Document(
                "The search against a grid",
                List.of(finding),
                allNotes,
                List.of(new Section("Best points", introduction, List.of(table))));
    }

    public Map<String, @Nullable Object> fields() {
        Map<String, @Nullable Object> json = TuningJson.inputs(check.scenario(), check.aim());
        json.put("points", check.points());
        json.put("searched", check.searched());
        json.put("gap", Double.isFinite(check.gap()) ? check.gap() : null);
        json.put("default", TuningJson.trial(check.defaults()));
        json.put("grid", TuningJson.trial(check.gridBest()));
        json.put("search", TuningJson.trial(check.searchBest()));
        return json;
    }

    private List<Cell> cells(String name, Trial trial, int evaluations) {
        return List.of(
                Cell.plain(name),
                Cell.plain(trial.setting().text()),
                Cell.whole(evaluations),
                Cells.time(check.aim().cost(trial.outcome())),
                Cell.whole(trial.outcome().faults()));
    }
}
