package io.pagelab.cli.view;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.tune.Aim;
import io.pagelab.replay.tune.Screening;
import io.pagelab.replay.tune.Setting;
import io.pagelab.replay.tune.Trial;
import io.pagelab.report.result.Json;
import io.pagelab.tune.Contest;
import io.pagelab.tune.Tuning;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields of tune.json. */
public final class TuningJson {
    private TuningJson() {}

    /** {@code notes} are those of its inputs. */
    public static Map<String, @Nullable Object> of(Tuning tuning, TuningFindings findings, List<String> notes) {
        Screening screening = tuning.screening();
        Map<String, @Nullable Object> json =
                inputs(tuning.scenario(), tuning.objective().aim());
        json.put("reclaimer", tuning.space().reclaimer());
        json.put("policy", tuning.space().policy());
        json.put("extraFaults", tuning.objective().extraFaults());
        json.put("confirmed", tuning.winner().isPresent());
        json.put("goalMet", findings.goal().isPresent() ? !findings.missesGoal() : null);
        json.put("overload", findings.overload().orElse(null));
        json.put("default", side(screening.defaults(), tuning.before()));
        json.put("best", side(tuning.chosen(), tuning.after()));
        json.put(
                "finalists",
                tuning.contests().stream().map(TuningJson::finalist).toList());
        json.put("searched", screening.searched());
        json.put("evaluations", screening.trials().size());
        json.put(
                "front",
                screening.front(tuning.objective().aim()).stream()
                        .map(TuningJson::trial)
                        .toList());
        json.put("effects", screening.survey().effects());
        json.put("upstream", tuning.space().upstream(tuning.chosen().setting()));
        json.put("seconds", tuning.spent().toSeconds());
        json.put("resumedRuns", tuning.resumedRuns());
        json.put(
                "findings",
                findings.all().stream()
                        .map(finding -> finding.topic() + ": " + finding.text())
                        .toList());
        json.put(
                "notes",
                Stream.concat(notes.stream(), findings.notes().stream()).toList());
        return json;
    }

    static Map<String, @Nullable Object> inputs(Scenario scenario, Aim aim) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("trace", scenario.excerpt().name());
        json.put("frames", scenario.frames());
        json.put("threads", scenario.threads());
        json.put("rate", scenario.arrivals().rate());
        json.put("arrivals", scenario.arrivals().describe());
        json.put("store", scenario.store().describe());
        json.put("aim", aim.word());
        return json;
    }

    static Map<String, Object> trial(Trial trial) {
        return figures(trial.setting(), trial.outcome());
    }

    private static Map<String, Object> figures(Setting setting, Outcome outcome) {
        Map<String, Object> json = new LinkedHashMap<>(Map.of("settings", setting.keys()));
        json.putAll(Json.fieldsOf(outcome));
        json.put("throughput", outcome.throughput());
        return json;
    }

    private static Map<String, Object> side(Trial trial, Outcome live) {
        Map<String, Object> json = figures(trial.setting(), live);
        json.put("virtual", trial.outcome());
        return json;
    }

    private static Map<String, Object> finalist(Contest contest) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("settings", contest.finalist().setting().keys());
        json.put("virtual", contest.finalist().outcome());
        json.put("verdict", contest.verdict().word());
        json.put("withinFaultLimit", contest.keepsToTheFaultLimit());
        if (!contest.pairs().isEmpty()) {
            json.putAll(Json.fieldsOf(contest.change()));
        }
        json.put("pairs", contest.pairs());
        return json;
    }
}
