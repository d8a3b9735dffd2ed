package io.pagelab.hunt;

import io.pagelab.fork.Parent;
import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.CannotRunHere;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.hunt.check.ThreadDump;
import io.pagelab.replay.plugin.Plugins;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The JVM of one check. It tells its parent one letter: an {@link Outcome}, or one of the records here. */
final class ForkMain {
    /** {@code grace} is how long the check may overrun its limit before it counts as hung. */
    record Order(
            String name, long seed, Duration limit, Duration grace, Map<String, String> options, List<String> plugins)
            implements Serializable {}

    record Hang(String threadDump) implements Serializable {}

    record Refusal(Status status, String reason) implements Serializable {}

    record Complaint(String aboutAnOption) implements Serializable {}

    private static final Duration TICK = Duration.ofMillis(100);

    private ForkMain() {}

    static void main() throws IOException, InterruptedException {
        serve(name -> Checks.named(name).orElseThrow(() -> new BadOption("there is no check named '" + name + "'")));
    }

    static void serve(Function<String, Check> checks) throws IOException, InterruptedException {
        Parent parent = Parent.follow();
        Order order = parent.job(Order.class);
        Plugins _ = Plugins.install(order.plugins().stream().map(Path::of).toList());
        var effort = new Effort(
                order.seed(),
                order.limit(),
                order.options(),
                Files.createDirectory(parent.folder().resolve("scratch")));
        var search = new FutureTask<>(() -> checks.apply(order.name()).run(effort));
        Thread searcher = Thread.ofPlatform().name(order.name()).daemon().start(search);
        boolean ended = searcher.join(order.limit()) || endsWithin(searcher, order.grace());
        try {
            parent.tell(ended ? search.get() : new Hang(ThreadDump.take()));
        } catch (ExecutionException e) {
            parent.tell(refusal(e.getCause()));
        }
        parent.halt(0);
    }

    /** Counts ticks, so that time in which the whole JVM stood still is not held against the check. */
    private static boolean endsWithin(Thread searcher, Duration grace) throws InterruptedException {
        for (long ticks = grace.dividedBy(TICK); ticks > 0 && searcher.isAlive(); ticks--) {
            searcher.join(TICK);
        }
        return !searcher.isAlive();
    }

    private static Serializable refusal(@Nullable Throwable cause) {
        if (cause instanceof BadOption) {
            return new Complaint(String.valueOf(cause.getMessage()));
        }
        if (cause instanceof CannotRunHere) {
            return new Refusal(Status.NOT_RUN, String.valueOf(cause.getMessage()));
        }
        StringBuilder reason = new StringBuilder("it threw " + cause);
        if (cause != null && cause.getStackTrace().length > 0) {
            reason.append(" in ").append(cause.getStackTrace()[0]);
        }
        if (cause != null && cause.getCause() != null) {
            reason.append(", after ").append(cause.getCause());
        }
        return new Refusal(Status.ERROR, reason.toString());
    }
}
