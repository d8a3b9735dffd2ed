package io.pagelab.replay.workload;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Batches of ints: the first on the heap, the rest in a temporary file. One thread appends; once it has finished, any
 * thread may read.
 */
final class Spool implements AutoCloseable {
    static final int BATCH_LENGTH = 1 << 16;

    /** 4 MiB. */
    static final int HEAP_BATCHES = 16;

    private final List<int[]> onHeap = new ArrayList<>();
    private final Queue<ByteBuffer> spareBuffers = new ConcurrentLinkedQueue<>();
    private @Nullable FileChannel file;
    private int batchCount;
    private int lastLength;

    /** Copies the start of the array. Only the last batch may be shorter than {@link #BATCH_LENGTH}. */
    void append(int[] batch, int length) {
        if (batchCount < HEAP_BATCHES) {
            onHeap.add(Arrays.copyOf(batch, length));
        } else {
            spill(batch, length);
        }
        batchCount++;
        lastLength = length;
    }

    private void spill(int[] batch, int length) {
        ByteBuffer bytes = takeBuffer(length);
        bytes.asIntBuffer().put(batch, 0, length);
        try {
            if (file == null) {
                // On Unix this unlinks the file at once, so not even a killed process leaves it behind.
                file = FileChannel.open(Files.createTempFile("pagelab-", ".accesses"), READ, WRITE, DELETE_ON_CLOSE);
            }
            while (bytes.hasRemaining()) {
                file.write(bytes);
            }
        } catch (IOException e) {
            throw failure("write", e);
        }
        spareBuffers.add(bytes);
    }

    int batchCount() {
        return batchCount;
    }

    /** A copy of one batch. */
    int[] read(int index) {
        if (file == null || index < HEAP_BATCHES) {
            return onHeap.get(index).clone();
        }
        int[] batch = new int[index == batchCount - 1 ? lastLength : BATCH_LENGTH];
        ByteBuffer bytes = takeBuffer(batch.length);
        long offset = (long) (index - HEAP_BATCHES) * BATCH_LENGTH * Integer.BYTES;
        try {
            while (bytes.hasRemaining()) {
                if (file.read(bytes, offset + bytes.position()) < 0) {
                    throw new EOFException("the file has been cut short");
                }
            }
        } catch (IOException e) {
            throw failure("read", e);
        }
        bytes.flip().asIntBuffer().get(batch);
        spareBuffers.add(bytes);
        return batch;
    }

    private ByteBuffer takeBuffer(int length) {
        ByteBuffer bytes = spareBuffers.poll();
        if (bytes == null) {
            bytes = ByteBuffer.allocateDirect(BATCH_LENGTH * Integer.BYTES).order(ByteOrder.nativeOrder());
        }
        return bytes.clear().limit(length * Integer.BYTES);
    }

    private static UncheckedIOException failure(String verb, IOException cause) {
        return new UncheckedIOException(
                "cannot %s the parsed trace (4 bytes an access) in %s: %s; java.io.tmpdir chooses the folder"
                        .formatted(verb, System.getProperty("java.io.tmpdir"), cause),
                cause);
    }

    @Override
    public void close() {
        onHeap.clear();
        IOUtils.closeQuietly(file);
    }
}
