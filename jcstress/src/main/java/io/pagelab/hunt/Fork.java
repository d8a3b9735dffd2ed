package io.pagelab.hunt;

import io.pagelab.fork.ChildJvm;
import io.pagelab.hunt.ForkMain.Complaint;
import io.pagelab.hunt.ForkMain.Hang;
import io.pagelab.hunt.ForkMain.Order;
import io.pagelab.hunt.ForkMain.Refusal;
import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.hunt.model.ModelChecks;
import io.pagelab.hunt.torture.TortureChecks;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Runs checks, each in a JVM of its own, so that a hang or a crash ends only that check. However a run ends, it leaves
 * no process and no file. Immutable.
 */
public final class Fork {
    private static final Duration GRACE = Duration.ofMinutes(2);
    private static final Duration POLL = Duration.ofMillis(250);

    /** A JVM that cannot reach a safepoint cannot report its own hang. The parent waits this much longer for it. */
    private static final Duration SILENCE = Duration.ofMinutes(1);

    private static final int CRASH_REPORT_LINES = 50;

    private final List<Path> first;
    private final List<Path> plugins;
    private final Duration grace;
    private final Class<?> main;

    /** {@code classPathFirst} comes before this JVM's class path, so its classes replace the shipped ones. */
    public Fork(List<Path> classPathFirst) {
        this(classPathFirst, List.of(), GRACE, ForkMain.class);
    }

    Fork(List<Path> first, List<Path> plugins, Duration grace, Class<?> main) {
        this.first = List.copyOf(first);
        this.plugins = List.copyOf(plugins);
        this.grace = grace;
        this.main = main;
    }

    /** With the policies and stores of these jars. */
    public Fork withPlugins(List<Path> jars) {
        return new Fork(first, jars, grace, main);
    }

    /** A check that overruns its limit by this much has hung. JCStress keeps its own time. */
    public Fork withGrace(Duration overrun) {
        return new Fork(first, plugins, overrun, main);
    }

    /**
     * Runs one of {@link Checks#all}, or a JCStress test such as {@code stress/TornReadStress}.
     *
     * @throws BadOption if there is no such check, or it refuses an option
     * @throws IOException if the temporary folder cannot be written, or no JVM starts
     * @throws InterruptedException if this thread is interrupted or the JVM is shutting down
     */
    public CheckResult run(String name, long seed, Duration limit, Map<String, String> options)
            throws IOException, InterruptedException {
        return run(name, seed, limit, options, () -> {});
    }

    /** Calls {@code tick} a few times a second. */
    CheckResult run(String name, long seed, Duration limit, Map<String, String> options, Runnable tick)
            throws IOException, InterruptedException {
        if (Method.ofCheck(name) == Method.STRESS) {
            return races(List.of(name), seed, options)
                    .run(limit, _ -> tick.run())
                    .getFirst();
        }
        List<String> jars =
                plugins.stream().map(jar -> jar.toAbsolutePath().toString()).toList();
        var order = new Order(name, seed, limit, grace, new LinkedHashMap<>(options), jars);
        long started = System.nanoTime();
        try (var child = new ChildJvm("hunt")) {
            child.start(jvmArguments(name), first, main, order);
            long polls = limit.plus(grace.multipliedBy(2)).plus(SILENCE).dividedBy(POLL);
            while (!child.waitFor(POLL)) {
                if (polls-- == 0) {
                    return hung(order, since(started), "Its JVM did not answer, so there is no thread dump.");
                }
                tick.run();
            }
            return judge(order, since(started), child);
        }
    }

    Races races(List<String> names, long seed, Map<String, String> options) throws IOException {
        if (!options.isEmpty()) {
            throw new BadOption("a JCStress test takes no option");
        }
        return new Races(names, seed, first);
    }

    private static List<String> jvmArguments(String name) {
        List<String> ofMethod = switch (Method.ofCheck(name)) {
            case MODEL -> ModelChecks.jvmArguments();
            case TORTURE -> TortureChecks.jvmArguments();
            default -> List.of();
        };
        return Stream.concat(Stream.of("-ea:io.pagelab..."), ofMethod.stream()).toList();
    }

    private static CheckResult judge(Order order, Duration time, ChildJvm child)
            throws IOException, InterruptedException {
        Optional<Outcome> outcome = child.letter(Outcome.class);
        if (outcome.isPresent()) {
            return CheckResult.of(order.name(), time, outcome.get());
        }
        int exitCode = child.exitCode();
        Optional<Hang> hang = child.letter(Hang.class);
        if (hang.isPresent()) {
            return hung(order, time, hang.get().threadDump());
        }
        Optional<Complaint> complaint = child.letter(Complaint.class);
        if (complaint.isPresent()) {
            throw new BadOption(order.name() + ": " + complaint.get().aboutAnOption());
        }
        Optional<Refusal> refusal = child.letter(Refusal.class);
        if (refusal.isPresent()) {
            return CheckResult.unjudged(
                    order.name(), refusal.get().status(), time, refusal.get().reason());
        }
        List<String> crash = child.crashReport();
        if (crash.stream().limit(3).anyMatch(line -> line.contains("fatal error"))) {
            return crashed(order, time, crash);
        }
        String lastWords = child.lastLines().stream()
                .filter(line -> !Character.isWhitespace(line.charAt(0)))
                .reduce((_, later) -> later)
                .map(line -> " after \"" + line + "\"")
                .orElse("");
        return CheckResult.error(order.name(), time, "its JVM ended with exit code " + exitCode + lastWords);
    }

    private static CheckResult hung(Order order, Duration time, String threadDump) {
        String message = "the check was still running " + order.grace().toSeconds() + " s after its time was up";
        return CheckResult.found(order.name(), Status.HUNG, time, finding(order, Races.RETURNS, message, threadDump));
    }

    private static CheckResult crashed(Order order, Duration time, List<String> report) {
        String signal = report.stream()
                .filter(line -> line.startsWith("#  "))
                .findFirst()
                .map(line -> ": " + line.substring(1).strip())
                .orElse("");
        String head = String.join(
                "\n",
                report.stream()
                        .filter(line -> !line.startsWith("Command Line"))
                        .limit(CRASH_REPORT_LINES)
                        .toList());
        return CheckResult.found(
                order.name(), Status.CRASHED, time, finding(order, Races.SURVIVES, "the JVM crashed" + signal, head));
    }

    private static Finding finding(Order order, String invariant, String message, String detail) {
        return new Finding(invariant, message, Map.of(), List.of(), detail, order.seed(), order.options());
    }

    private static Duration since(long nanoTime) {
        return Duration.ofNanos(System.nanoTime() - nanoTime);
    }
}
