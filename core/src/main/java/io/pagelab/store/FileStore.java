package io.pagelab.store;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;

import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Pages in a file, by system calls. Page {@code n} is at byte {@code n * pageSize}; the file has no header. */
public final class FileStore implements Store {
    private final UninterruptibleFile file;
    private final String name;
    private final int pageSize;

    /** Bytes of the last page beyond this read as zeros and are not written. */
    private final long size;

    /** Set until the file's name is known to be durable too. */
    private volatile @Nullable Path unsyncedFolder;

    private FileStore(UninterruptibleFile file, String name, int pageSize, long size, @Nullable Path folder) {
        this.file = file;
        this.name = name;
        this.pageSize = pageSize;
        this.size = size;
        this.unsyncedFolder = folder;
    }

    /** The first {@code size} bytes of a file, which is created or lengthened as needed, and locked until closed. */
    public static FileStore open(Path path, long size, int pageSize) throws IOException {
        createIfMissing(path);
        var file = new UninterruptibleFile(path);
        try {
            boolean regular = Files.isRegularFile(path);
            if (regular && !file.tryLock()) {
                throw new IOException("it is already mapped, by this process or another");
            }
            if (regular && file.size() < size) {
                file.writeFully(ByteBuffer.allocate(1), size - 1);
            }
            Path folder = regular ? path.toRealPath().getParent() : null;
            return new FileStore(file, "the file " + path, pageSize, size, folder);
        } catch (IOException | RuntimeException failure) {
            file.close();
            throw failure;
        }
    }

    /** A private file that grows as written. Where the platform allows it has no name, so not even a crash leaves it. */
    public static FileStore scratch(Path folder, int pageSize) throws IOException {
        Path path = Files.createTempFile(folder, "pagelab-", ".swap");
        try {
            var file = new UninterruptibleFile(path, DELETE_ON_CLOSE);
            return new FileStore(file, "the swap file in " + folder, pageSize, Long.MAX_VALUE, null);
        } catch (IOException | RuntimeException failure) {
            Files.deleteIfExists(path);
            throw failure;
        }
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        int end = into.position() + storedLength(page);
        for (int index = end; index < into.limit(); index++) {
            into.put(index, (byte) 0);
        }
        file.readFully(into.limit(end), page * pageSize);
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        file.writeFully(from.limit(from.position() + storedLength(page)), page * pageSize);
    }

    @Override
    public void sync() throws IOException {
        file.sync();
        Path folder = unsyncedFolder;
        if (folder != null) {
            UninterruptibleFile.syncFolder(folder);
            unsyncedFolder = null;
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    @Override
    public String toString() {
        return name;
    }

    private int storedLength(long page) {
        return (int) Math.min(pageSize, size - page * pageSize);
    }

    private static void createIfMissing(Path path) throws IOException {
        try {
            Files.createFile(path);
        } catch (FileAlreadyExistsException expected) {
            // Opening it tells whether it can be used.
        }
    }
}
