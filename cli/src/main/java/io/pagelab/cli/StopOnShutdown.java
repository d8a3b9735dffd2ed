package io.pagelab.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * On Ctrl-C or SIGTERM, interrupts the thread that created it, gives that thread a moment to tidy up, and ends every
 * process that is left. Only that thread closes it.
 */
final class StopOnShutdown implements AutoCloseable {
    /** A gate ends four JVMs and deletes two built checkouts before it prints its pairs. */
    private static final int PATIENCE_SECONDS = 10;

    private final Thread worker = Thread.currentThread();
    private final Thread hook = new Thread(this::stop, "stop-on-shutdown");
    private final CountDownLatch tidied = new CountDownLatch(1);

    StopOnShutdown() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    private void stop() {
        worker.interrupt();
        try {
            boolean _ = tidied.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    }

    @Override
    public void close() {
        tidied.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException _) {
            // The hook is already running.
        }
    }
}
