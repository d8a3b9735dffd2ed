package io.pagelab.cli.view;

import static io.pagelab.report.view.Cell.plain;

import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.seed.Attempt;
import io.pagelab.hunt.seed.Fault;
import io.pagelab.hunt.seed.Fault.Kind;
import io.pagelab.hunt.seed.Fault.Status;
import io.pagelab.hunt.seed.SeededResult;
import io.pagelab.report.result.Json;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Finding.Tone;
import io.pagelab.report.view.Folded;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Shows seeded faults as a matrix of fault by method. */
public record SeededView(SeededResult result) {
    private static final String LEGEND =
            "A time is how long a method's quickest check took to catch the fault, with the"
                    + " start of its JVM. A dash means that the method was not tried.";

    /** As in every hunt, {@code violations} counts what makes the exit code 1. */
    public Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>(Json.fieldsOf(result));
        fields.put("violations", result.missed());
        return fields;
    }

    public Document document() {
        List<Section> sections = new ArrayList<>();
        List<Finding> answers = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            List<Fault> faults = result.faults().stream()
                    .filter(fault -> fault.kind() == kind)
                    .toList();
            if (!faults.isEmpty()) {
                sections.add(
                        new Section(title(kind), "", List.of(matrix(kind, faults), edits(faults), attempts(faults))));
                answers.add(answer(kind, faults));
            }
        }
        List<Fault> uncaught =
                result.faults().stream().filter(fault -> !fault.caught()).toList();
        if (!uncaught.isEmpty()) {
            sections.add(new Section("Not caught", "None of these counts as caught.", List.of(reasons(uncaught))));
        }
        result.runFailure().ifPresent(cause -> answers.add(new Finding("The run failed", Tone.BAD, cause)));
        String extent = "The run took " + Numbers.fixed(result.seconds(), 0) + " s, with seed " + result.seed() + ".";
        return new Document("Seeded faults", answers, List.of(LEGEND, extent), sections);
    }

    private static String title(Kind kind) {
        return switch (kind) {
            case MISTAKE -> "Known mistakes";
            case FENCE -> "Weakened fences";
            case CAS -> "Weakened atomic updates";
        };
    }

    private static Table matrix(Kind kind, List<Fault> faults) {
        List<Method> tried = Stream.of(Method.values())
                .filter(method -> faults.stream()
                        .anyMatch(fault -> fault.attemptOf(method).isPresent()))
                .toList();
        List<String> header = new ArrayList<>(List.of(kind == Kind.MISTAKE ? "mistake" : "place", "result"));
        tried.forEach(method -> header.add(method.label()));
        List<List<Cell>> rows = new ArrayList<>();
        for (Fault fault : faults) {
            List<Cell> row = new ArrayList<>(List.of(plain(label(fault)), verdict(fault)));
            tried.forEach(method ->
                    row.add(fault.attemptOf(method).map(SeededView::cell).orElse(Cell.NONE)));
            rows.add(row);
        }
        return Table.of(header, 2, rows);
    }

    private static Cell cell(Attempt attempt) {
        return switch (attempt.result()) {
            case CAUGHT ->
                Cell.showing(Numbers.fixed(attempt.seconds(), 1) + " s")
                        .with("", "caught")
                        .with("seconds", attempt.seconds())
                        .toned(Tone.GOOD);
            case MISSED -> plain("missed").toned(Tone.DOUBTFUL);
            case ERROR -> plain("error").toned(Tone.BAD);
        };
    }

    private static Cell verdict(Fault fault) {
        Tone tone = switch (fault.status()) {
            case CAUGHT -> Tone.GOOD;
            case UNOBSERVABLE, HARMLESS -> Tone.DOUBTFUL;
            case MISSED, ERROR -> Tone.BAD;
        };
        return plain(word(fault.status())).toned(tone);
    }

    private static Folded edits(List<Fault> faults) {
        List<List<String>> rows = faults.stream()
                .map(fault -> List.of(label(fault), fault.mistake(), fault.source()))
                .toList();
        return new Folded("What was done to the code", new Table(List.of("fault", "change", "source"), 3, rows));
    }

    private static Folded attempts(List<Fault> faults) {
        List<List<Cell>> rows = faults.stream()
                .flatMap(fault -> fault.attempts().stream()
                        .map(attempt -> List.of(
                                plain(label(fault)), plain(attempt.check()), plain(attempt.message()), cell(attempt))))
                .toList();
        return new Folded("What each check saw", Table.of(List.of("fault", "check", "saw", "result"), 3, rows));
    }

    private static Table reasons(List<Fault> faults) {
        List<List<Cell>> rows = faults.stream()
                .map(fault -> List.of(
                        plain(label(fault)),
                        verdict(fault),
                        plain(fault.reason().isEmpty() ? "no check noticed it" : fault.reason())))
                .toList();
        return Table.of(List.of("fault", "result", "why"), 3, rows);
    }

    private static Finding answer(Kind kind, List<Fault> faults) {
        List<String> others = Stream.of(Status.values())
                .filter(status -> status != Status.CAUGHT && count(faults, status) > 0)
                .map(status -> count(faults, status) + " " + (status == Status.ERROR ? "in error" : word(status)))
                .toList();
        Tone tone = count(faults, Status.MISSED) + count(faults, Status.ERROR) > 0
                ? Tone.BAD
                : others.isEmpty() ? Tone.GOOD : Tone.DOUBTFUL;
        return new Finding(
                title(kind),
                tone,
                count(faults, Status.CAUGHT) + " of " + faults.size() + " caught"
                        + (others.isEmpty() ? "." : "; " + Numbers.listed(others) + "."));
    }

    private static long count(List<Fault> faults, Status status) {
        return faults.stream().filter(fault -> fault.status() == status).count();
    }

    private static String label(Fault fault) {
        return fault.kind() == Kind.MISTAKE ? fault.id() + " " + fault.name() : fault.id();
    }

    private static String word(Status status) {
        return status.name().toLowerCase(Locale.ROOT);
    }
}
