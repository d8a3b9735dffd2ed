package io.pagelab.hunt.seed;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.file.PathUtils;

/**
 * A temporary folder for the classes that seeds change. One thread uses it. A shutdown hook may remove it at any time,
 * and the monitor keeps the compiler from writing there afterwards.
 */
final class Nursery implements Closeable {
    private final List<Source> core;
    private final Javac javac;
    private final Path folder;
    private final Thread shutdownHook = new Thread(this::removeAtShutdown, "seed-clean-up");
    private boolean removed;

    Nursery(List<Source> core) throws IOException {
        this.core = core;
        this.javac = new Javac();
        this.folder = Files.createTempDirectory("pagelab-seeds-").toAbsolutePath();
        Runtime.getRuntime().addShutdownHook(shutdownHook);
    }

    /** Returns a folder of classes which, ahead of core on a class path, give core this one fault. */
    synchronized Path plant(Seed seed) throws IOException, StaleSeed, InterruptedException {
        if (removed) {
            throw new InterruptedException("the seeded faults were stopped");
        }
        Path classes = Files.createTempDirectory(folder, seed.id() + "-");
        javac.compile(Splice.apply(seed.change().splices(core, javac)), classes);
        return classes;
    }

    @Override
    public void close() throws IOException {
        try (javac) {
            remove();
            Runtime.getRuntime().removeShutdownHook(shutdownHook);
        } catch (IllegalStateException _) {
            // The JVM is shutting down, and the hook will find nothing to do.
        }
    }

    private synchronized void remove() throws IOException {
        if (!removed) {
            removed = true;
            PathUtils.deleteDirectory(folder);
        }
    }

    private void removeAtShutdown() {
        try {
            remove();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
