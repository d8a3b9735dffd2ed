package io.pagelab.testing;

import java.util.concurrent.CompletableFuture;

/** Holds the first thread that runs it until it is opened. Later threads pass. */
public final class Gate implements Runnable {
    private final CompletableFuture<Void> reached = new CompletableFuture<>();
    private final CompletableFuture<Void> opened = new CompletableFuture<>();

    private volatile boolean passed;

    @Override
    public void run() {
        if (reached.complete(null)) {
            opened.join();
            passed = true;
        }
    }

    public void awaitArrival() {
        reached.join();
    }

    public boolean isPassed() {
        return passed;
    }

    public void open() {
        opened.complete(null);
    }
}
