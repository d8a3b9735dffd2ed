package io.pagelab.hunt;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.stress.Rounds;
import io.pagelab.stress.StressFailure;
import io.pagelab.stress.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One run of JCStress tests as checks. They share a host, which takes seconds to start. For one thread. */
final class Races {
    static final String RETURNS = "every call returns";
    static final String SURVIVES = "nothing crashes the JVM";

    private static final String PREFIX = Method.STRESS.check("");

    /** What a test throws if it cannot be loaded against these classes, or has too little memory. */
    private static final Pattern OWN_TROUBLE = Pattern.compile(
            "threw java\\.lang\\.(NoClassDefFound|NoSuchMethod|NoSuchField|IncompatibleClassChange|IllegalAccess|Verify|OutOfMemory)Error");

    private final Rounds rounds;
    private final List<String> tests;
    private final long seed;
    private final List<Path> classPathFirst;
    private final Map<String, CheckResult> results = new LinkedHashMap<>();
    private final Map<String, Verdict> known = new LinkedHashMap<>();
    private long lastNews;

    /** The tests take turns in the order of {@code names}. JCStress takes no seed: it only goes into findings. */
    Races(List<String> names, long seed, List<Path> classPathFirst) throws IOException {
        this.rounds = Rounds.shipped();
        this.tests = names.stream().map(name -> name.substring(PREFIX.length())).toList();
        this.seed = seed;
        this.classPathFirst = classPathFirst;
        for (String test : tests) {
            if (!rounds.tests().contains(test)) {
                throw new BadOption("there is no check named '" + PREFIX + test + "'");
            }
        }
    }

    static List<String> names() throws IOException {
        return Rounds.shipped().tests().stream().map(test -> PREFIX + test).toList();
    }

    /** Without a limit, each test has one turn. {@code next} takes the name of each check as it begins. */
    List<CheckResult> run(@Nullable Duration limit, Consumer<String> next) throws IOException, InterruptedException {
        lastNews = System.nanoTime();
        try {
            note(rounds.run(tests, limit, classPathFirst, (running, verdicts) -> {
                note(verdicts);
                next.accept(PREFIX + running);
            }));
        } catch (StressFailure e) {
            for (String test : tests) {
                results.put(test, CheckResult.error(PREFIX + test, Duration.ZERO, String.valueOf(e.getMessage())));
            }
        }
        return soFar();
    }

    /** What is known, also after {@link #run} was interrupted. */
    List<CheckResult> soFar() {
        return List.copyOf(results.values());
    }

    /** Tests that have news share the time since the last news. */
    private void note(List<Verdict> verdicts) {
        List<Verdict> news = verdicts.stream()
                .filter(verdict -> !verdict.equals(known.put(verdict.name(), verdict)))
                .toList();
        long raced = news.stream()
                .filter(verdict -> verdict.status() != Verdict.Status.SKIPPED)
                .count();
        Duration each = Duration.ZERO;
        if (raced > 0) {
            long now = System.nanoTime();
            each = Duration.ofNanos((now - lastNews) / raced);
            lastNews = now;
        }
        for (Verdict verdict : news) {
            CheckResult before = results.get(verdict.name());
            results.put(verdict.name(), result(verdict, before == null ? each : each.plus(before.time())));
        }
    }

    private CheckResult result(Verdict verdict, Duration time) {
        String name = PREFIX + verdict.name();
        String reason = verdict.reason();
        return switch (verdict.status()) {
            case PASSED -> CheckResult.of(name, time, new Outcome(verdict.samples(), List.of(), Map.of()));
            case SKIPPED -> CheckResult.notRun(name, reason.isEmpty() ? CheckResult.NO_TIME : reason);
            case FAILED -> found(verdict, Status.FAILED, "no forbidden outcome is seen", time);
            case ERROR -> {
                if (reason.startsWith("timed out")) {
                    yield found(verdict, Status.HUNG, RETURNS, time);
                } else if (reason.startsWith("crashed") && reason.contains("SIG")) {
                    yield found(verdict, Status.CRASHED, SURVIVES, time);
                } else if (reason.startsWith("threw")
                        && !OWN_TROUBLE.matcher(reason).lookingAt()) {
                    yield found(verdict, Status.FAILED, "no call throws what its contract does not name", time);
                }
                yield CheckResult.error(name, time, "it " + reason);
            }
        };
    }

    private CheckResult found(Verdict verdict, Status status, String invariant, Duration time) {
        List<String> seen = verdict.outcomes().stream()
                .filter(outcome -> outcome.count() > 0)
                .map(outcome -> String.format(
                        Locale.ROOT,
                        "%,d times \"%s\" (%s): %s",
                        outcome.count(),
                        outcome.id(),
                        outcome.expect().name().toLowerCase(Locale.ROOT),
                        outcome.description()))
                .toList();
        var finding = new Finding(
                invariant, verdict.reason(), Map.of("race", verdict.description()), seen, "", seed, Map.of());
        return new CheckResult(
                PREFIX + verdict.name(),
                status,
                invariant,
                time,
                new Outcome(verdict.samples(), List.of(finding), Map.of()));
    }
}
