package io.pagelab.hunt.seed;

import io.pagelab.hunt.CheckResult;
import io.pagelab.hunt.Fork;
import io.pagelab.hunt.Status;
import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.seed.Attempt.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Decides what became of each seed in one run. For one thread. */
final class Judge {
    private static final boolean ON_X86 = Set.of("amd64", "x86_64").contains(System.getProperty("os.arch"));

    private final Nursery nursery;
    private final Fork trueCode;
    private final long randomSeed;
    private final Map<String, CheckResult> onTrueCode = new HashMap<>();

    Judge(Nursery nursery, Fork trueCode, long randomSeed) {
        this.nursery = nursery;
        this.trueCode = trueCode;
        this.randomSeed = randomSeed;
    }

    /** How long a check may search, with a fault or without. Those that try a fixed set of cases end far sooner. */
    static Duration limit(Method method) {
        return Duration.ofSeconds(
                switch (method) {
                    case STRESS -> 1; // One race, since one that has begun is finished.
                    case TORTURE -> 6;
                    case MODEL, SCHEDULE -> 10;
                    case SCENARIO, CONTRACT -> 120;
                });
    }

    /** A known mistake meets every method named for it. A fence or a CAS needs only one catch. */
    Fault judge(Seed seed, Expectation expected, Consumer<String> next) throws IOException, InterruptedException {
        Fork seeded;
        try {
            Path classes = nursery.plant(seed);
            seeded = new Fork(List.of(classes));
        } catch (StaleSeed stale) {
            return fault(seed, Fault.Status.ERROR, String.valueOf(stale.getMessage()), List.of());
        }
        List<Attempt> attempts = new ArrayList<>();
        for (String check : expected.checks()) {
            boolean needless = withResult(attempts, Result.CAUGHT).stream()
                    .anyMatch(
                            earlier -> seed.kind() != Fault.Kind.MISTAKE || earlier.method() == Method.ofCheck(check));
            if (!needless) {
                next.accept(check);
                attempts.add(attempt(seeded, check));
            }
        }
        return verdict(seed, expected, attempts);
    }

    private Attempt attempt(Fork seeded, String check) throws IOException, InterruptedException {
        CheckResult result;
        try {
            result = run(seeded, check);
        } catch (BadOption unknown) {
            return new Attempt(check, Method.ofCheck(check), Result.ERROR, 0, String.valueOf(unknown.getMessage()));
        }
        if (result.status() == Status.PASSED) {
            return attempt(result, Result.MISSED, "");
        }
        if (result.findings().isEmpty()) {
            return attempt(result, Result.ERROR, check + " gave no verdict: " + result.reason());
        }
        CheckResult control = onTrueCode.get(check);
        if (control == null) {
            control = run(trueCode, check);
            onTrueCode.put(check, control);
        }
        return control.status() == Status.PASSED
                ? attempt(result, Result.CAUGHT, describe(result))
                : attempt(result, Result.ERROR, check + " does not pass on the true code: " + describe(control));
    }

    private CheckResult run(Fork fork, String check) throws IOException, InterruptedException {
        return fork.run(
                Expectation.nameOf(check), randomSeed, limit(Method.ofCheck(check)), Expectation.optionsOf(check));
    }

    private static String describe(CheckResult result) {
        if (result.findings().isEmpty()) {
            return result.reason();
        }
        Finding finding = result.findings().getFirst();
        return finding.invariant() + ": "
                + finding.message().lines().findFirst().orElse("");
    }

    private static Attempt attempt(CheckResult run, Result result, String message) {
        return new Attempt(run.name(), run.method(), result, run.time().toMillis() / 1000.0, message);
    }

    private static Fault verdict(Seed seed, Expectation expected, List<Attempt> attempts) {
        if (!withResult(attempts, Result.CAUGHT).isEmpty()) {
            return fault(seed, Fault.Status.CAUGHT, "", attempts);
        }
        List<Attempt> errors = withResult(attempts, Result.ERROR);
        if (!errors.isEmpty()) {
            return fault(seed, Fault.Status.ERROR, errors.getFirst().message(), attempts);
        }
        return expected.ifMissed() == Fault.Status.UNOBSERVABLE && !ON_X86
                ? fault(seed, Fault.Status.MISSED, "its excuse holds only on x86", attempts)
                : fault(seed, expected.ifMissed(), expected.reason(), attempts);
    }

    private static Fault fault(Seed seed, Fault.Status status, String reason, List<Attempt> attempts) {
        List<String> by =
                withResult(attempts, Result.CAUGHT).stream().map(Attempt::check).toList();
        return new Fault(
                seed.id(),
                seed.name(),
                seed.kind(),
                seed.mistake(),
                seed.source(),
                status,
                status == Fault.Status.CAUGHT,
                by,
                reason,
                List.copyOf(attempts));
    }

    private static List<Attempt> withResult(List<Attempt> attempts, Result result) {
        return attempts.stream().filter(attempt -> attempt.result() == result).toList();
    }
}
