package io.pagelab.cli;

import io.pagelab.replay.study.Studies;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.ParseResult;

/**
 * Makes a command of the manual end in seconds. The rules go by the command's name alone: they replace how long it runs,
 * and narrow a selection that the manual leaves open. Names, lists and files stay as written, but for Muninn.
 */
final class Shortening {
    private static final String GENERATOR = "(zipf|uniform|loop|scan|lognormal)(:.*)?";
    private static final String FEW_ACCESSES = "accesses=4000";

    private final ParseResult written;
    private final List<String> words = new ArrayList<>();

    private Shortening(ManualCommand command) {
        written = command.parse();
        for (String word : command.arguments()) {
            boolean isTrace = !words.isEmpty() && words.getLast().equals("--trace");
            isTrace |= List.of("replay", "analyze", "tune", "correlate").contains(command.name());
            words.add(isTrace && word.matches(GENERATOR) ? withFewAccesses(word) : word);
        }
    }

    static List<String> of(ManualCommand command) {
        Shortening line = new Shortening(command);
        if (!line.written.isUsageHelpRequested()) {
            line.shorten(command.name());
        }
        return line.words;
    }

    private void shorten(String name) {
        switch (name) {
            case "bench" -> bench();
            case "gate" -> gate();
            case "hunt" -> hunt();
            case "stress" -> {
                select("PinVersusEvictStress");
                set("--mode", "sanity");
            }
            case "study" -> {
                String study = written.matchedPositionalValue(0, "");
                if (!study.isEmpty() && Studies.describe(study).options().contains("--time")) {
                    set("--time", "20ms");
                }
            }
            case "latency" -> {
                set("--time", "50ms");
                setIfAbsent("--trace", withFewAccesses("zipf"));
            }
            case "correlate" -> {
                set("--time", "10ms");
                set("--settings", "5");
            }
            case "tune" -> set("--minutes", "0.005");
            default -> {}
        }
    }

    private void bench() {
        select("read");
        set("--forks", "1");
        set("--warmups", "0");
        set("--iterations", "1");
        set("--time", written.hasMatchedOption("--profile") ? "500ms" : "10ms");
        // Muninn is opt-in, and not on the tests' class path.
        List<String> peers = written.matchedOptionValue("--impl", List.of("pagelab"));
        set("--impl", String.join(",", peers).replace(",muninn", "").replace("muninn", "caffeine"));
        setIfAbsent("--threads", "1");
        setIfAbsent("--resident", "50");
        if (!written.hasMatchedOption("--trace")) {
            set("--data", "4MiB");
        }
    }

    /** No noise reaches this threshold, so a gate ends as soon as it may, however long that takes on this machine. */
    private void gate() {
        set("--warmups", "1");
        set("--iterations", "2");
        set("--time", "10ms");
        set("--threshold", "100000");
        set("--minutes", written.hasMatchedOption("--calibrate") ? "0.04" : "60");
        set("--build", ManualFixtures.BUILD);
    }

    /** With --seeded, a slow machine can turn a catch into a miss. So the faults are only selected. */
    private void hunt() {
        if (!written.hasMatchedOption("--seeded")) {
            set("--minutes", "0.005");
            setIfAbsent("--seed", "1");
        } else if (!written.hasMatchedOption("--list")) {
            words.add("--list");
        }
    }

    private static String withFewAccesses(String generator) {
        return generator.contains("accesses=")
                ? generator.replaceFirst("accesses=\\d+", FEW_ACCESSES)
                : generator + (generator.contains(":") ? "," : ":") + FEW_ACCESSES;
    }

    private void select(String selection) {
        if (written.matchedPositionals().isEmpty()) {
            words.add(1, selection);
        }
    }

    private void set(String flag, String value) {
        int at = words.indexOf(flag);
        if (at < 0) {
            words.addAll(List.of(flag, value));
        } else {
            words.set(at + 1, value);
        }
    }

    private void setIfAbsent(String flag, String value) {
        if (!written.hasMatchedOption(flag)) {
            set(flag, value);
        }
    }
}
