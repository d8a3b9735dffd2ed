package io.pagelab.replay.trace;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A pipe, and a temporary copy of as much of it as any pass has read. Any thread may use it.
 *
 * <p>What one reader takes from a pipe is gone for the whole process, so the copy serves the whole process, and lasts
 * as long.
 */
final class KeptPipe {
    private static final Map<Path, KeptPipe> KEPT = new ConcurrentHashMap<>();

    private final InputStream pipe;
    private final FileChannel copy;
    private long copied;

    private KeptPipe(InputStream pipe) {
        this.pipe = pipe;
        try {
            copy = FileChannel.open(Files.createTempFile("pagelab-", ".pipe"), READ, WRITE, DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Opens the pipe, unless it is kept already. */
    static void keep(Path path, Supplier<InputStream> opener) {
        KEPT.computeIfAbsent(path, _ -> new KeptPipe(opener.get()));
    }

    static @Nullable KeptPipe find(Path path) {
        return KEPT.get(path);
    }

    /** All the pipe's bytes, from the first. */
    InputStream open() {
        return new InputStream() {
            private long position;

            @Override
            public int read(byte[] into, int from, int length) throws IOException {
                int read = readAt(position, into, from, length);
                position += Math.max(read, 0);
                return read;
            }

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }
        };
    }

    private synchronized int readAt(long position, byte[] into, int from, int length) throws IOException {
        if (position < copied) {
            return copy.read(ByteBuffer.wrap(into, from, length), position);
        }
        int read = pipe.read(into, from, length);
        ByteBuffer fresh = ByteBuffer.wrap(into, from, Math.max(read, 0));
        try {
            while (fresh.hasRemaining()) {
                copied += copy.write(fresh, copied);
            }
        } catch (IOException e) {
            throw failure(e);
        }
        return read;
    }

    private static UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException(
                "cannot keep a copy of the pipe in %s: %s; java.io.tmpdir chooses the folder"
                        .formatted(System.getProperty("java.io.tmpdir"), cause),
                cause);
    }
}
