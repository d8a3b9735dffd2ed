package io.pagelab.replay.child;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;

/**
 * A temporary folder that only this user can open, and that goes when it is closed or the JVM shuts down. Any thread may
 * use it while holding this object's monitor, which keeps the removal out.
 */
public final class ScratchFolder implements Closeable {
    private final Path path;
    private final IOConsumer<Path> beforeRemoval;
    private final Thread shutdownHook = new Thread(() -> Uncheck.run(this::remove), "scratch-clean-up");
    private boolean removed;

    /**
     * Makes the folder.
     *
     * @param purpose a word for its name
     * @param beforeRemoval ends whatever still works there. It runs under the monitor, and at most once
     */
    public ScratchFolder(String purpose, IOConsumer<Path> beforeRemoval) throws IOException {
        this.path = Files.createTempDirectory("pagelab-" + purpose + "-").toAbsolutePath();
        this.beforeRemoval = beforeRemoval;
        try {
            Runtime.getRuntime().addShutdownHook(shutdownHook);
        } catch (IllegalStateException shuttingDown) {
            removed = true;
            Files.delete(path);
        }
    }

    /** Throws {@link InterruptedException} once the folder has gone, so that a shutdown looks like any other stop. */
    public synchronized Path path() throws InterruptedException {
        if (removed) {
            throw new InterruptedException("the run was stopped");
        }
        return path;
    }

    @Override
    public void close() throws IOException {
        remove();
        try {
            Runtime.getRuntime().removeShutdownHook(shutdownHook);
        } catch (IllegalStateException _) {
            // The JVM is shutting down, and the hook will find nothing to do.
        }
    }

    private synchronized void remove() throws IOException {
        if (!removed) {
            removed = true;
            beforeRemoval.accept(path);
            if (Files.exists(path)) {
                PathUtils.deleteDirectory(path);
            }
        }
    }
}
