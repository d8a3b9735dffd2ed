package io.pagelab.bench.fork;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Lets forks that are alive together measure one at a time, an iteration each. A fork writes {@link #WAITING} to its
 * standard error, and goes on when a byte arrives on its standard input. This is the fork's end; see {@link Child}.
 */
public final class Turns implements InternalProfiler {
    static final int WAITING = 0;

    private static final Semaphore GRANTED = new Semaphore(0);

    /** Returns when the pipe from the parent ends, as it does however the parent dies. An interrupt makes it throw. */
    static void listen() throws IOException {
        FileChannel pipe = new FileInputStream(FileDescriptor.in).getChannel();
        while (pipe.read(ByteBuffer.allocate(1)) >= 0) {
            GRANTED.release();
        }
    }

    @Override
    public String getDescription() {
        return "Waits for the fork's turn before each iteration";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        System.err.write(WAITING);
        System.err.flush();
        GRANTED.acquireUninterruptibly();
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        return List.of();
    }
}
