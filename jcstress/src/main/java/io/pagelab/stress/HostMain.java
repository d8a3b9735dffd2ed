package io.pagelab.stress;

import io.pagelab.fork.Parent;
import java.io.IOException;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.openjdk.jcstress.infra.collectors.TestResult;
import org.openjdk.jcstress.infra.runners.TestConfig;
import org.openjdk.jcstress.infra.runners.TestList;
import org.openjdk.jcstress.os.topology.TopologyParseException;

/** Runs its parent's job, and tells where it stands after every fork. */
final class HostMain {
    private final Parent parent;
    private final Map<String, Tally> tallies = new LinkedHashMap<>();
    private final List<TestConfig> schedule;
    private final BitSet ended = new BitSet();

    private HostMain(Parent parent, Job job, List<TestConfig> schedule) {
        this.parent = parent;
        this.schedule = schedule;
        for (String test : job.tests().stream().distinct().toList()) {
            long planned =
                    schedule.stream().filter(fork -> fork.name.equals(test)).count();
            tallies.put(test, new Tally(TestList.getInfo(test), planned, job));
        }
    }

    static void main() {
        Parent parent = Parent.follow();
        try {
            Job job = parent.job(Job.class);
            var forks = new Forks(job);
            var host = new HostMain(parent, job, forks.schedule());
            host.publish();
            forks.run(host::record);
        } catch (IOException | TopologyParseException | RuntimeException | Error e) {
            giveUp(parent, e);
        }
        parent.halt(0);
    }

    /** JCStress calls this on several threads, and would swallow an exception. */
    private synchronized void record(TestResult result) {
        try {
            Objects.requireNonNull(tallies.get(result.getName())).add(result);
            int place = ended.nextClearBit(0);
            while (!schedule.get(place).equals(result.getConfig())) {
                place = ended.nextClearBit(place + 1);
            }
            ended.set(place);
            publish();
        } catch (IOException | RuntimeException e) {
            giveUp(parent, e);
        }
    }

    private void publish() throws IOException {
        int oldest = ended.nextClearBit(0);
        String running = oldest == schedule.size() ? "" : Suite.shortName(schedule.get(oldest).name);
        List<Verdict> verdicts = tallies.values().stream().map(Tally::verdict).toList();
        parent.tell(new Standing(running, oldest, ended.cardinality(), schedule.size(), verdicts));
    }

    /** The parent quotes the last line. */
    private static void giveUp(Parent parent, Throwable cause) {
        System.out.println();
        System.out.println(cause instanceof StressFailure ? cause.getMessage() : cause);
        parent.halt(1);
    }
}
