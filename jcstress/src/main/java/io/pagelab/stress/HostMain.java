package io.pagelab.stress;

import io.pagelab.stress.HostFiles.Job;
import io.pagelab.stress.HostFiles.Standing;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.file.PathUtils;
import org.openjdk.jcstress.infra.collectors.TestResult;
import org.openjdk.jcstress.infra.runners.TestConfig;
import org.openjdk.jcstress.infra.runners.TestList;
import org.openjdk.jcstress.os.topology.TopologyParseException;

/** Runs the job in its working directory, and writes down where it stands after every fork. */
final class HostMain {
    /** Keeps the result of a fork that was just ended out of a folder that is being deleted. */
    private static final Object FOLDER_IN_USE = new Object();

    private final HostFiles files;
    private final Map<String, Tally> tallies = new LinkedHashMap<>();
    private final List<TestConfig> pending;
    private final int forks;

    private HostMain(HostFiles files, Job job, List<TestConfig> schedule) {
        this.files = files;
        this.pending = new ArrayList<>(schedule);
        this.forks = schedule.size();
        for (String test : job.tests()) {
            long planned =
                    schedule.stream().filter(fork -> fork.name.equals(test)).count();
            tallies.put(test, new Tally(TestList.getInfo(test), planned, job));
        }
    }

    static void main() {
        var files = new HostFiles(Path.of("").toAbsolutePath());
        Thread.ofPlatform().name("parent-watch").daemon().start(() -> stopWithParent(files));
        try {
            Job job = HostFiles.read(files.job(), Job.class);
            var forks = new Forks(job);
            var host = new HostMain(files, job, forks.schedule());
            host.publish();
            forks.run(host::record);
        } catch (IOException | TopologyParseException | RuntimeException | Error e) {
            giveUp(e);
        }
        System.exit(0);
    }

    /** JCStress calls this on several threads, and would swallow an exception. */
    private void record(TestResult result) {
        synchronized (FOLDER_IN_USE) {
            try {
                Objects.requireNonNull(tallies.get(result.getName())).add(result);
                pending.remove(result.getConfig());
                publish();
            } catch (IOException | RuntimeException e) {
                giveUp(e);
            }
        }
    }

    private void publish() throws IOException {
        String running = pending.isEmpty() ? "" : Suite.shortName(pending.getFirst().name);
        List<Verdict> verdicts = tallies.values().stream().map(Tally::verdict).toList();
        HostFiles.write(files.standing(), new Standing(running, forks - pending.size(), forks, verdicts));
    }

    /** The parent quotes the last line. */
    private static void giveUp(Throwable cause) {
        endForks();
        System.out.println();
        System.out.println(cause instanceof StressFailure ? cause.getMessage() : cause);
        Runtime.getRuntime().halt(1);
    }

    /** The parent writes nothing to this pipe, which ends when it says stop or dies, however it dies. */
    private static void stopWithParent(HostFiles files) {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
            synchronized (FOLDER_IN_USE) {
                endForks();
                PathUtils.deleteDirectory(files.folder());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }

    /** A fork that starts after this finds nobody to ask for its test, and ends. */
    private static void endForks() {
        List<ProcessHandle> forks = ProcessHandle.current().children().toList();
        forks.forEach(ProcessHandle::destroyForcibly);
        forks.forEach(fork -> fork.onExit().join());
    }
}
