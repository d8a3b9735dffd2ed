package io.pagelab.memory;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Zeroed memory over a private file. Where the platform allows it the file has no name, so no crash leaves it. */
final class ScratchMapping {
    private static final int FILL_BYTES = 1 << 20;

    private ScratchMapping() {}

    /** Throws {@link UncheckedIOException} if the folder is missing, read-only or too small. */
    static MemorySegment create(Path folder, long bytes, Arena arena) {
        boolean interrupted = Thread.interrupted(); // It would close the channel.
        try (var file =
                FileChannel.open(Files.createTempFile(folder, "pagelab-", ".tier"), READ, WRITE, DELETE_ON_CLOSE)) {
            requireRoom(folder, bytes);
            // A store to a hole on a full disk cannot fail cleanly, so every block is taken now.
            var zeros = ByteBuffer.allocate(FILL_BYTES);
            for (long filled = 0; filled < bytes; ) {
                filled += file.write(zeros.clear().limit((int) Math.min(FILL_BYTES, bytes - filled)));
            }
            return file.map(FileChannel.MapMode.READ_WRITE, 0, bytes, arena);
        } catch (IOException failure) {
            throw new UncheckedIOException("map a file of " + bytes + " bytes in " + folder, failure);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Otherwise a size that is far too large would fill the disk before it failed. */
    private static void requireRoom(Path folder, long bytes) throws IOException {
        long usable = folder.toFile().getUsableSpace(); // 0 if the system cannot tell.
        if (usable > 0 && usable < bytes) {
            throw new IOException("only " + usable + " bytes are free there");
        }
    }
}
