package io.pagelab.gate.fork;

import io.pagelab.gate.source.Build;
import io.pagelab.gate.source.Processes;
import io.pagelab.lockstep.Link;
import io.pagelab.lockstep.Messages.Failed;
import io.pagelab.lockstep.Messages.ListRows;
import io.pagelab.lockstep.Messages.Listing;
import io.pagelab.lockstep.Messages.RunFork;
import io.pagelab.replay.input.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * The baseline or the candidate: a host JVM, started on first use, and its one fork at a time. After any exception,
 * close it; it may then be used again. For one thread.
 */
public final class Side implements Closeable {
    /** Ctrl-C reaches the forks before it interrupts this thread. Waiting keeps it from passing for a crash. */
    private static final Duration SIGNAL_DELAY = Duration.ofMillis(300);

    private final Role role;
    private final Build build;
    private final Path javaHome;
    private final Path scratch;
    private final Path log;
    private final Duration turnLimit;
    private @Nullable HostProcess host;
    private @Nullable Link hostLink;
    private @Nullable Link lastCaller;

    /** A side whose host or fork counts as hung once it has been silent for {@code turnLimit}. */
    public Side(Role role, Build build, Path javaHome, Path scratch, Duration turnLimit) {
        this.role = role;
        this.build = build;
        this.javaHome = javaHome;
        this.scratch = scratch;
        this.log = scratch.resolve(role.word() + ".log");
        this.turnLimit = turnLimit;
    }

    public Listing list(ListRows request) throws IOException, InterruptedException {
        try {
            tellHost(request, Deadline.never());
            return (Listing) await(Deadline.never());
        } catch (TimeoutException e) {
            throw new AssertionError("there was no deadline", e);
        } catch (ForkFailure e) {
            throw new BadInputException(
                    String.valueOf(e.getMessage()).contains("org/openjdk/jmh")
                            ? build.name()
                                    + " does not bring JMH along; give a shaded jar, or a folder with all its jars"
                            : "cannot list the benchmarks of " + build.name() + ": " + e.getMessage(),
                    e);
        }
    }

    /** What the host and the fork have printed since the last fork was ordered. */
    public Path log() {
        return log;
    }

    void order(RunFork fork, Deadline deadline) throws IOException, InterruptedException, TimeoutException {
        tellHost(fork, deadline);
    }

    /** Answers whoever spoke last. */
    void reply(Serializable message) {
        send(lastCaller, message);
    }

    /**
     * The next message of the host or its fork.
     *
     * @throws ForkFailure if either crashed, threw or hung
     * @throws TimeoutException if the deadline comes first
     */
    Object await(Deadline deadline) throws IOException, InterruptedException, TimeoutException {
        Duration left = deadline.left();
        boolean deadlineIsNearer = left.compareTo(turnLimit) < 0;
        var call = Objects.requireNonNull(host).switchboard().next(deadlineIsNearer ? left : turnLimit);
        if (call.isEmpty() && deadlineIsNearer) {
            throw new TimeoutException();
        }
        if (call.isEmpty()) {
            throw failure("it hung: an iteration took more than the limit of " + turnLimit.toMillis() / 1000.0 + " s");
        }
        lastCaller = call.get().from();
        return switch (call.get().message()) {
            case Failed failed
            when failed.cause.contains("Forked VM failed") ->
                throw failure(failed.cause.replaceFirst(".*Forked VM", "its JVM") + " (" + Processes.gistOf(log) + ")");
            case Failed failed -> throw failure(failed.cause);
            case HostProcess.Exited(int status) ->
                throw failure("JMH ended with exit code " + status + " (" + Processes.gistOf(log) + ")");
            case Object message -> message;
        };
    }

    ForkFailure failure(String cause) throws InterruptedException {
        Thread.sleep(SIGNAL_DELAY);
        return new ForkFailure(role, cause);
    }

    private void tellHost(Serializable request, Deadline deadline)
            throws IOException, InterruptedException, TimeoutException {
        Files.write(log, new byte[0]);
        if (host == null) {
            host = HostProcess.start(build, javaHome, scratch, log);
            await(deadline);
            hostLink = lastCaller;
        }
        send(hostLink, request);
    }

    private static void send(@Nullable Link link, Serializable message) {
        try {
            Objects.requireNonNull(link).send(message);
        } catch (IOException _) {
            // The other end has died, and the next await will say how.
        }
    }

    /** Ends the host and its fork. */
    @Override
    public void close() {
        if (host != null) {
            host.close();
            host = null;
        }
    }
}
