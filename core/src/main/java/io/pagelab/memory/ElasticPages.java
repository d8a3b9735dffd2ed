package io.pagelab.memory;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * One segment whose parts can be given back to the system, and taken again, without native access. It is a private
 * mapping of a file that is all hole. A store gives the process a page of its own and never reaches the file, and
 * {@link MemorySegment#unload} drops such pages. The addresses stay valid, so a stale read finds zeros and not a crash.
 */
public final class ElasticPages {
    /** The JDK rounds an unload outward to the system's pages, and does not tell their size. None is larger. */
    private static final long LARGEST_SYSTEM_PAGE = 64 << 10;

    private static final long SMALLEST_SYSTEM_PAGE = 4 << 10;

    /** These fill each hole that is touched with memory, which stays until the file goes. */
    private static final Set<String> IN_MEMORY = Set.of("tmpfs", "ramfs");

    private static final Path USUALLY_ON_DISK = Path.of("/var/tmp");

    private ElasticPages() {}

    /** Throws {@link UncheckedIOException} if there is no fit folder, or the system refuses so many addresses. */
    static MemorySegment map(Path preferred, long bytes, Arena arena) {
        boolean interrupted = Thread.interrupted(); // It would close the channel.
        try (var file = FileChannel.open(
                Files.createTempFile(onDisk(preferred), "pagelab-", ".sections"), READ, WRITE, DELETE_ON_CLOSE)) {
            return file.map(FileChannel.MapMode.PRIVATE, 0, bytes, arena);
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    "reserve addresses for " + bytes + " bytes through a file in " + preferred, failure);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Takes memory for a part that nobody is using, now, so that no fault waits for the system. */
    public static void take(MemorySegment part) {
        for (long at = 0; at < part.byteSize(); at += SMALLEST_SYSTEM_PAGE) {
            part.set(ValueLayout.JAVA_BYTE, at, (byte) 0);
        }
    }

    /** Gives back the memory of a part that nobody is using, but for any at its ends that it may share with others. */
    public static void giveBack(MemorySegment part) {
        long from = -part.address() & (LARGEST_SYSTEM_PAGE - 1);
        long length = (part.byteSize() - from) & -LARGEST_SYSTEM_PAGE;
        if (length > 0 && part.isMapped()) {
            part.asSlice(from, length).unload();
        }
    }

    private static Path onDisk(Path preferred) throws IOException {
        for (Path folder : List.of(preferred, USUALLY_ON_DISK)) {
            if (!isInMemory(folder)) {
                return folder;
            }
        }
        throw new IOException("it and " + USUALLY_ON_DISK + " are in memory, where a pool could give nothing back;"
                + " set swapDirectory to a folder on a disk");
    }

    private static boolean isInMemory(Path folder) {
        try {
            return IN_MEMORY.contains(Files.getFileStore(folder).type());
        } catch (IOException unknown) {
            return false; // If the folder is missing, creating the file will say so.
        }
    }
}
