package io.pagelab.store;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Positional I/O that survives interrupts. Any thread may call any method.
 *
 * <p>A {@link FileChannel} is the cheapest way to a system call, but closes itself for everyone when one caller is
 * interrupted. Reopening it would fail for a file that was renamed or unlinked, and could hide a failed sync. So the
 * file is opened twice. The second channel ignores interrupts, at the price of a small allocation per call, and takes
 * over whenever the first cannot be used. Syncs always go through it.
 */
final class UninterruptibleFile implements FileBytes {
    private final FileChannel fast;
    private final AsynchronousFileChannel steady;
    private final boolean transfersFast;
    private final AtomicReference<@Nullable FileLock> lock = new AtomicReference<>();
    private final AtomicBoolean relocked = new AtomicBoolean();
    private volatile boolean lockLost;

    /** Opens an existing file for reading and writing. Only one without fast transfers can be {@link #map mapped}. */
    UninterruptibleFile(Path path, boolean transfersFast, OpenOption... more) throws IOException {
        this.transfersFast = transfersFast;
        Set<OpenOption> options = new HashSet<>(List.of(READ, WRITE));
        fast = FileChannel.open(path, options);
        options.addAll(List.of(more));
        try {
            steady = AsynchronousFileChannel.open(path, options, new CallerRunsExecutor());
        } catch (IOException | RuntimeException failure) {
            fast.close();
            throw failure;
        }
    }

    /** Makes the names in a folder durable, as far as its file system can. */
    static void syncFolder(Path folder) {
        try (var channel = AsynchronousFileChannel.open(folder, Set.of(READ), new CallerRunsExecutor())) {
            channel.force(true);
        } catch (IOException unsupported) {
            // Windows cannot open a folder, and some network file systems refuse to sync one.
        }
    }

    @Override
    public void readFully(ByteBuffer into, long position) throws IOException {
        for (long at = position; into.hasRemaining(); ) {
            int count = transfer(into, at, false);
            if (count < 0) {
                throw new EOFException("the file ends before byte " + at + "; something else has truncated it");
            }
            at += count;
        }
    }

    @Override
    public void writeFully(ByteBuffer from, long position) throws IOException {
        for (long at = position; from.hasRemaining(); ) {
            at += transfer(from, at, true);
        }
    }

    @Override
    public boolean tryJoined(boolean write, PageRun run, int from, int to, long position) {
        return Staging.transfer(this, write, run, from, to, position);
    }

    long size() throws IOException {
        return steady.size();
    }

    @Override
    public void sync() throws IOException {
        steady.force(false);
    }

    /** Lengthens the file as needed. The work is done by a thread of its own, which nobody will interrupt. */
    MemorySegment map(long position, long length, Arena arena) throws IOException {
        var mapping = new FutureTask<>(() -> fast.map(FileChannel.MapMode.READ_WRITE, position, length, arena));
        Thread.ofPlatform().daemon().name("pagelab-map").start(mapping);
        return await(mapping);
    }

    boolean hasLostItsLock() {
        return lockLost;
    }

    /** Takes an advisory lock on the file, until {@link #close}. Fails if it is held elsewhere. */
    boolean tryLock() throws IOException {
        try {
            // Beyond any data, because on Windows a lock also keeps out this process's other channel.
            FileLock taken = steady.tryLock(Long.MAX_VALUE - 1, 1, false);
            lock.set(taken);
            return taken != null;
        } catch (OverlappingFileLockException heldHere) {
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        try (fast) {
            steady.close();
        }
    }

    private int transfer(ByteBuffer buffer, long position, boolean write) throws IOException {
        if (transfersFast && fast.isOpen() && !Thread.currentThread().isInterrupted()) {
            int start = buffer.position();
            try {
                return write ? fast.write(buffer, position) : fast.read(buffer, position);
            } catch (ClosedChannelException byAnInterrupt) {
                buffer.position(start);
            }
        }
        if (!fast.isOpen() && !relocked.get() && !relocked.getAndSet(true)) {
            relock();
        }
        if (write && lockLost) {
            throw new IOException("its lock was lost in an interrupt, so another process may be writing it");
        }
        return await(write ? steady.write(buffer, position) : steady.read(buffer, position));
    }

    /** POSIX drops a process's lock on a file when any descriptor of that file closes. */
    private void relock() {
        FileLock dropped = lock.get();
        if (dropped == null) {
            return;
        }
        try {
            fast.close(); // Returns only when the interrupt has finished closing it.
            dropped.release();
            lockLost = !tryLock();
        } catch (IOException failure) {
            lockLost = true;
        }
    }

    private static <T> T await(Future<T> work) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return work.get();
                } catch (InterruptedException notOurs) {
                    interrupted = true;
                } catch (ExecutionException failure) {
                    throw failure.getCause() instanceof IOException cause ? cause : new IOException(failure);
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
