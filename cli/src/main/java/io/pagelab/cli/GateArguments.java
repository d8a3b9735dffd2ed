package io.pagelab.cli;

import io.pagelab.gate.GateRequest.Forking;
import io.pagelab.gate.GateRequest.Selection;
import io.pagelab.gate.GateRequest.ShardNumber;
import io.pagelab.gate.fork.Manner;
import io.pagelab.gate.fork.Pace;
import io.pagelab.gate.source.Recipe;
import io.pagelab.replay.input.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The gate's flags for what to build, which rows to run and how to fork them. */
final class GateArguments {
    private static final Pattern SHARD = Pattern.compile("([0-9]{1,4})/([0-9]{1,4})");
    private static final int MAX_COUNT = 10_000;

    @Parameters(paramLabel = "REGEX", arity = "0..1", description = "The benchmarks whose name holds a match.")
    private String include = ".*";

    @Option(names = "--exclude", paramLabel = "REGEX", description = "Leave these out. Repeatable.")
    private List<String> excludes = List.of();

    @Option(names = "--param", paramLabel = "NAME=LIST", description = "The values of a @Param. Repeatable.")
    private Map<String, String> params = new LinkedHashMap<>();

    @Option(names = "--threads", paramLabel = "N", description = "Default: each benchmark's own.")
    private @Nullable Integer threads;

    @Option(names = "--shard", paramLabel = "I/N", description = "Run the Ith of N parts of the suite; see merge.")
    private @Nullable String shard;

    @Option(names = "--repository", paramLabel = "DIR", description = "Where the revisions are. Default: here.")
    private Path repository = Path.of(".");

    @Option(names = "--build", paramLabel = "COMMAND", description = "Builds a revision. Default: ${DEFAULT-VALUE}.")
    private String build = Recipe.DEFAULT_COMMAND;

    @Option(names = "--jar", paramLabel = "PATH", description = "What the build leaves. Default: search for it.")
    private @Nullable Path jar;

    @Option(names = "--java-home", paramLabel = "DIR", description = "Builds and forks use this JDK, 11 or newer.")
    private Path javaHome = Path.of(System.getProperty("java.home"));

    @Option(names = "--jvm-arg", paramLabel = "FLAG", description = "For all forks, as in --jvm-arg=-Xmx1g.")
    private List<String> jvmFlags = List.of();

    @Option(names = "--alternate", description = "Run one fork after the other, not in lock-step.")
    private boolean alternate;

    @Option(
            names = "--unpinned",
            description = "Do not put the benchmark threads of both sides on the same processors.")
    private boolean unpinned;

    @Option(names = "--warmups", paramLabel = "N", description = "Iterations before a fork is measured.")
    private @Nullable Integer warmups;

    @Option(names = "--iterations", paramLabel = "N", description = "Measured iterations of a fork.")
    private @Nullable Integer iterations;

    @Option(names = "--time", paramLabel = "TIME", description = "Of one iteration. Without these three, they adapt.")
    private @Nullable Duration iterationTime;

    @Option(names = "--timeout", paramLabel = "TIME", description = "A longer iteration has hung. Default: 1min.")
    private Duration turnLimit = Duration.ofMinutes(1);

    @Option(names = "--seed", paramLabel = "N", description = "Of the lots for which side goes first.")
    private long seed = ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);

    Recipe recipe() {
        require(Files.isExecutable(javaHome.resolve("bin/java")), "--java-home " + javaHome + " has no bin/java");
        require(
                jar == null || !(jar.isAbsolute() || jar.normalize().startsWith("..")),
                "--jar " + jar
                        + " lies outside the checkouts, so both sides would run it; give a path from their root");
        return new Recipe(repository, build, jar, javaHome.toAbsolutePath());
    }

    Selection selection() {
        checkRegex(include);
        excludes.forEach(GateArguments::checkRegex);
        Map<String, List<String>> values = new LinkedHashMap<>();
        params.forEach((name, list) -> values.put(name, List.of(list.split(",", -1))));
        return new Selection(include, excludes, values, count("--threads", threads, 1, 0), shardNumber());
    }

    Forking forking() {
        Pace pace = new Pace(
                count("--warmups", warmups, 0, Pace.DEFAULT.warmups()),
                count("--iterations", iterations, 1, Pace.DEFAULT.iterations()),
                Objects.requireNonNullElse(iterationTime, Pace.DEFAULT.iterationTime()));
        require(pace.iterationTime().isPositive(), "--time must be at least 1ms");
        require(pace.iterationTime().compareTo(turnLimit) < 0, "--timeout must be longer than an iteration");
        boolean isFixed = warmups != null || iterations != null || iterationTime != null;
        Manner lockStep = unpinned ? Manner.UNPINNED : Manner.LOCK_STEP;
        return new Forking(isFixed ? pace : null, alternate ? Manner.ALTERNATE : lockStep, jvmFlags, turnLimit, seed);
    }

    private @Nullable ShardNumber shardNumber() {
        if (shard == null) {
            return null;
        }
        Matcher parts = SHARD.matcher(shard.strip());
        require(parts.matches(), "--shard takes two numbers such as 2/4, not '" + shard + "'");
        ShardNumber number = new ShardNumber(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
        require(number.index() >= 1 && number.index() <= number.count(), "--shard " + shard + ": I runs from 1 to N");
        return number;
    }

    private static int count(String flag, @Nullable Integer given, int least, int otherwise) {
        require(
                given == null || (given >= least && given <= MAX_COUNT),
                flag + " must be from " + least + " to " + MAX_COUNT + ", not " + given);
        return Objects.requireNonNullElse(given, otherwise);
    }

    private static void checkRegex(String regex) {
        try {
            var _ = Pattern.compile(regex);
        } catch (PatternSyntaxException e) {
            throw new BadInputException("'" + regex + "' is not a regular expression: " + e.getDescription(), e);
        }
    }

    private static void require(boolean holds, String complaint) {
        if (!holds) {
            throw new BadInputException(complaint);
        }
    }
}
