package io.pagelab.spark;

import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.ReclaimPass;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/**
 * A plugin's policy that evicts the frames in turn. In a JVM that names a gate, a pool of {@link #FRAMES} stops at its
 * first eviction, and leaves a file named for its process, for as long as the gate's folder exists.
 */
public final class Gated implements PolicyProvider, Policy {
    static final String GATE = "gate";
    static final int FRAMES = 77;

    private int frames;
    private int hand;

    @Override
    public String name() {
        return "gated";
    }

    @Override
    public Policy create(PolicyHost host) {
        var policy = new Gated();
        policy.frames = host.frames();
        return policy;
    }

    @Override
    public boolean admit(int frame, int shadow) {
        return false;
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        if (frames == FRAMES && hand == 0 && System.getProperty(GATE) != null) {
            waitAt(Path.of(System.getProperty(GATE)));
        }
        for (int examined = 0; examined < pass.budget() && pass.wanted() > 0; examined++) {
            pass.evict(hand++ % frames);
        }
        return true;
    }

    private static void waitAt(Path gate) {
        try {
            if (Files.exists(gate)) {
                Files.writeString(
                        gate.resolve(String.valueOf(ProcessHandle.current().pid())), "");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        while (Files.exists(gate) && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(20_000_000);
        }
    }
}
