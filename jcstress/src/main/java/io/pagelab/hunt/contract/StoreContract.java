package io.pagelab.hunt.contract;

import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;

/** What the pool relies on in every {@link Store}. */
final class StoreContract {
    /** The subject: it opens a new, empty store of at least {@link #PAGES} pages. */
    interface Opener {
        Store open(int pageSize, Path folder) throws IOException;
    }

    static final int PAGES = 1000;

    static final List<Clause<Opener>> CLAUSES = List.of(
            new Clause<>("last-write", "a page reads as it was last written", StoreContract::lastWrite),
            new Clause<>("window", "only the bytes between position and limit are touched", StoreContract::window),
            new Clause<>("copy", "a store keeps no buffer", StoreContract::copy),
            new Clause<>("neighbours", "two stores in one folder share no page", StoreContract::neighbours),
            new Clause<>(
                    "threads", "threads on different pages do not meet, even if interrupted", StoreContract::threads),
            new Clause<>("name", "a store has a name for error messages", StoreContract::name));

    private static final int SIZE = 4096;
    private static final int THREADS = 4;
    private static final long NANOS_BETWEEN_INTERRUPTS = 20_000;

    private StoreContract() {}

    private static void lastWrite(Opener opener, Trial trial) throws IOException {
        for (int size : new int[] {64, SIZE}) {
            try (var pages = new CheckedPages(opener, size, trial)) {
                SplittableRandom random = trial.random();
                long[] versions = new long[PAGES];
                for (int write = 1; write <= PAGES; write++) {
                    int page = write <= 2 ? PAGES - 1 : random.nextInt(1 + random.nextInt(PAGES));
                    versions[page] = write;
                    pages.write(page, write);
                    // At once, because a later write would cover up a lost one.
                    pages.require(page, write);
                }
                pages.store().sync();
                for (int page = 0; page < PAGES; page++) {
                    if (versions[page] != 0) {
                        pages.require(page, versions[page]);
                    }
                }
            }
        }
    }

    private static void window(Opener opener, Trial trial) throws IOException {
        try (var pages = new CheckedPages(opener, SIZE, trial)) {
            for (boolean direct : new boolean[] {true, false}) {
                int page = direct ? 5 : 6;
                ByteBuffer from = threePages(direct).put(SIZE, pages.bytesOf(page));
                trial.step("write", page);
                pages.store().write(page, from.duplicate().position(SIZE).limit(2 * SIZE));
                ByteBuffer into = threePages(direct);
                trial.step("read", page);
                pages.store().read(page, into.duplicate().position(SIZE).limit(2 * SIZE));
                ByteBuffer expected = threePages(direct).put(SIZE, pages.bytesOf(page));
                trial.require(from.equals(expected), "a write changed the buffer that it was given");
                trial.require(into.equals(expected), "a page in the middle of a larger buffer did not come back there");
            }
        }
    }

    private static ByteBuffer threePages(boolean direct) {
        return direct ? ByteBuffer.allocateDirect(3 * SIZE) : ByteBuffer.allocate(3 * SIZE);
    }

    private static void copy(Opener opener, Trial trial) throws IOException {
        try (var pages = new CheckedPages(opener, SIZE, trial)) {
            ByteBuffer frame = ByteBuffer.allocateDirect(SIZE);
            for (int page = 0; page < 3; page++) {
                trial.step("write, from the same buffer,", page);
                pages.store().write(page, frame.clear().put(0, pages.bytesOf(page)));
            }
            for (int page = 0; page < 3; page++) {
                pages.require(page, page);
            }
        }
    }

    private static void neighbours(Opener opener, Trial trial) throws IOException {
        try (var first = new CheckedPages(opener, SIZE, trial)) {
            first.write(0, 1);
            try (var second = new CheckedPages(opener, SIZE, trial)) {
                second.write(0, 2);
                first.require(0, 1);
                second.require(0, 2);
            }
            first.require(0, 1);
        }
    }

    private static void threads(Opener opener, Trial trial) throws Exception {
        try (var pages = new CheckedPages(opener, SIZE, trial)) {
            List<FutureTask<Boolean>> writers = new ArrayList<>();
            List<Thread> threads = new ArrayList<>();
            for (int number = 0; number < THREADS; number++) {
                int first = number;
                writers.add(new FutureTask<>(() -> writeShareAndKeepInterrupt(pages, first)));
                threads.add(
                        Thread.ofPlatform().name("writer-" + number).daemon().start(writers.getLast()));
            }
            while (threads.getFirst().isAlive()) {
                threads.getFirst().interrupt();
                LockSupport.parkNanos(NANOS_BETWEEN_INTERRUPTS);
            }
            for (Thread thread : threads) {
                thread.join();
            }
            for (FutureTask<Boolean> writer : writers) {
                try {
                    trial.require(writer.get(), "a call cleared its thread's interrupt flag");
                } catch (ExecutionException e) {
                    throw e.getCause() instanceof Exception cause ? cause : e;
                }
            }
            for (int page = 0; page < PAGES; page++) {
                pages.require(page, page);
            }
        }
    }

    private static boolean writeShareAndKeepInterrupt(CheckedPages pages, int first) throws IOException {
        for (int page = first; page < PAGES; page += THREADS) {
            Thread.interrupted();
            pages.write(page, page);
        }
        Thread.currentThread().interrupt();
        pages.write(first, first);
        pages.store().sync();
        pages.require(first, first);
        return Thread.interrupted();
    }

    private static void name(Opener opener, Trial trial) throws IOException {
        try (var pages = new CheckedPages(opener, SIZE, trial)) {
            String name = pages.store().toString();
            trial.prefer(
                    name.startsWith("the "),
                    "error messages will call it '" + name + "'; give it a toString such as 'the heap store'");
        }
    }
}
