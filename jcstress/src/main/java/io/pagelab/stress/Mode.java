package io.pagelab.stress;

import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * How long each test runs, and under which compilers.
 *
 * @param forks JVMs for each pairing of the interpreter, C1 and C2 on the two actors; with 0, a test gets only one JVM,
 *     which compiles in tiers and lets C2 shuffle instructions
 * @param shuffledForks further JVMs, in which C2 shuffles instructions, for each pairing that has C2
 * @param grace how long a JVM may overrun before it counts as hung
 */
record Mode(String name, int iterations, Duration iterationTime, int forks, int shuffledForks, Duration grace)
        implements Serializable {
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration GRACE = Duration.ofMinutes(1);

    /** The last three have the lengths of JCStress's presets. */
    static final List<Mode> ALL = List.of(
            new Mode("sanity", 1, Duration.ofMillis(200), 0, 0, GRACE),
            new Mode("quick", 2, Duration.ofMillis(900), 0, 0, GRACE),
            new Mode("default", 5, SECOND, 1, 5, GRACE),
            new Mode("tough", 10, SECOND, 10, 50, GRACE),
            new Mode("stress", 50, SECOND, 10, 100, GRACE));

    private static final int PAIRINGS = 9;
    private static final int PAIRINGS_WITH_C2 = 5;
    private static final Duration FORK_OVERHEAD = Duration.ofMillis(1200);

    static Mode named(String name) {
        return ALL.stream()
                .filter(mode -> mode.name.equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "there is no stress mode named '" + name + "'; choose from " + String.join(", ", names())));
    }

    static List<String> names() {
        return ALL.stream().map(Mode::name).toList();
    }

    boolean pairsCompilers() {
        return forks > 0;
    }

    int forksPerTest() {
        return pairsCompilers() ? PAIRINGS * forks + PAIRINGS_WITH_C2 * shuffledForks : 1;
    }

    Duration forkDuration() {
        return iterationTime.multipliedBy(iterations).plus(FORK_OVERHEAD);
    }

    Duration forkLimit() {
        return forkDuration().plus(grace);
    }

    /** The command line of JCStress. */
    String[] options() {
        List<String> options = new ArrayList<>();
        options.add("-iters=" + iterations);
        options.add("-time=" + iterationTime.toMillis());
        // A state is a whole pool, and costs far more than a meeting of the actors. So they meet before each one, and
        // only as many are alive as fit in a cache.
        options.addAll(List.of("-strideSize=1", "-strideCount=32", "-hs=128", "-pth=false"));
        options.add("-sc=" + pairsCompilers());
        if (!pairsCompilers()) {
            options.add("-jvmArgs=-XX:+StressLCM -XX:+StressGCM -XX:+StressIGVN -XX:+StressCCP");
        }
        // JCStress waits for ever on a test that hangs in its first samples. The VM thread must wake to see the timer.
        options.add("-jvmArgsPrepend=-XX:GuaranteedSafepointInterval=1000 -XX:SelfDestructTimer="
                + (double) forkLimit().toMillis() / Duration.ofMinutes(1).toMillis());
        return options.toArray(String[]::new);
    }
}
