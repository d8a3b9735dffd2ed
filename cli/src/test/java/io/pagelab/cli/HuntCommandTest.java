package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pagelab.cli.view.SeededView;
import io.pagelab.hunt.HuntPlan;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.seed.Attempt;
import io.pagelab.hunt.seed.Attempt.Result;
import io.pagelab.hunt.seed.Fault;
import io.pagelab.hunt.seed.SeededResult;
import io.pagelab.report.html.HtmlPage;
import io.pagelab.report.text.PlainText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HuntCommandTest {
    @Test
    void theListHasChecksOfEveryMethod() throws IOException {
        List<String> names = pagelab("hunt", "--list", "--json").json().findValuesAsText("name");

        assertThat(names.stream().map(name -> Method.ofCheck(name).label()).distinct())
                .containsExactlyElementsOf(HuntPlan.methods());
    }

    @Test
    void whatHadNoTimeIsSaidAndDoesNotPass(@TempDir Path report) throws IOException {
        Finished finished = pagelab("hunt", "contract/policy", "--minutes", "0.001", "--seed", "5", "--out=" + report);

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(finished.out())
                .containsPattern("Not run: \\d+ checks: no time was left")
                .containsPattern("No violation: 1 of \\d+ checks passed in \\d+ s, with seed 5");
        assertThat(report.resolve("index.html")).content().contains("contract/policy-mglru", "no time was left");
        assertThat(report.resolve("hunt.json")).content().contains("\"violations\" : 0", "\"not run\"");
    }

    @Test
    void aHuntInWhichNothingRanHasFailed() throws IOException {
        Finished finished = pagelab("hunt", "no-such-check", "--json");

        assertThat(finished.exitCode()).isEqualTo(4);
        assertThat(finished.err()).contains("no check ran");
        assertThat(finished.json().get("passed").asInt()).isZero();
    }

    @Test
    @Tag("slow")
    void seededFaultsAreChosenByIdAndAnUnknownOneIsBadInput() throws IOException {
        JsonNode listed =
                pagelab("hunt", "--seeded", "3,17", "--list", "--json").json();
        Finished unknown = pagelab("hunt", "--seeded", "19");

        assertThat(listed.findValuesAsText("id")).containsExactly("3", "17");
        assertThat(unknown.exitCode()).isEqualTo(2);
        assertThat(unknown.err()).contains("no seeded fault '19'");
    }

    @Test
    void theMatrixTimesEachCatchAndCountsNoExcuse() {
        var view = new SeededView(SeededResult.of(
                1,
                9,
                List.of(
                        fault(
                                "1",
                                Fault.Status.CAUGHT,
                                "",
                                attempt("model/a", Result.MISSED),
                                attempt("torture/b", Result.CAUGHT)),
                        fault("2", Fault.Status.UNOBSERVABLE, "x86 keeps <loads> in order"),
                        fault("3", Fault.Status.MISSED, "", attempt("model/a", Result.MISSED))),
                List.of("4")));

        assertThat(PlainText.render(view.document()))
                .containsPattern(
                        "mistake +result +model +torture\n1 slip +caught +missed +2.5 s\n2 slip +unobservable +- +-\n")
                .contains(
                        "x86 keeps <loads> in order",
                        "1 of 3 caught; 1 missed and 1 unobservable.",
                        "stopped after 3 of 4");
        assertThat(HtmlPage.render(view.document())).contains("data-tone=\"good\">2.5 s<", "&lt;loads&gt;");
        assertThat(view.fields()).containsEntry("violations", 1).containsKey("faults");
    }

    private static Attempt attempt(String check, Result result) {
        return new Attempt(check, Method.ofCheck(check), result, 2.5, "");
    }

    private static Fault fault(String id, Fault.Status status, String reason, Attempt... attempts) {
        List<String> by = Stream.of(attempts)
                .filter(attempt -> attempt.result() == Result.CAUGHT)
                .map(Attempt::check)
                .toList();
        return new Fault(id, "slip", Fault.Kind.MISTAKE, "", "", status, !by.isEmpty(), by, reason, List.of(attempts));
    }
}
