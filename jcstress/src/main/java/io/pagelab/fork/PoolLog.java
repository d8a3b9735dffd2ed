package io.pagelab.fork;

import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The harness breaks stores and exhausts pools on purpose, and reports in its own words what it did not intend. */
public final class PoolLog {
    /** Kept here, since the JDK forgets a logger that nobody holds, and its level with it. */
    private static final List<Logger> EXPECTED =
            List.of(Logger.getLogger("io.pagelab.store"), Logger.getLogger("io.pagelab.memory"));

    private PoolLog() {}

    /** For the whole JVM. A thread's death is still logged. */
    public static void silenceExpectedTrouble() {
        EXPECTED.forEach(logger -> logger.setLevel(Level.OFF));
    }
}
