package io.pagelab.store;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;

import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Pages in a file, by system calls. Page {@code n} is at byte {@code n * pageSize}; the file has no header. */
public final class FileStore implements Store {
    /** The files that this JVM has mapped. Merely opening and closing one again would drop its POSIX lock. */
    private static final Set<Object> MAPPED = ConcurrentHashMap.newKeySet();

    private final UninterruptibleFile file;
    private final String name;
    private final int pageSize;

    /** Bytes of the last page beyond this read as zeros and are not written. */
    private final long size;

    /** This store's entry in {@link #MAPPED}, if it has one. */
    private final Object key;

    private FileStore(UninterruptibleFile file, String name, int pageSize, long size, Object key) {
        this.file = file;
        this.name = name;
        this.pageSize = pageSize;
        this.size = size;
        this.key = key;
    }

    /** The first {@code size} bytes of a file, which is created or lengthened as needed, and locked until closed. */
    public static FileStore open(Path path, long size, int pageSize) throws IOException {
        createIfMissing(path);
        BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
        boolean regular = attributes.isRegularFile();
        Object key = regular ? Objects.requireNonNullElse(attributes.fileKey(), path.toRealPath()) : new Object();
        if (!MAPPED.add(key)) {
            throw new IOException("it is already mapped in this process");
        }
        try {
            return new FileStore(prepare(path, regular, size), "the file " + path, pageSize, size, key);
        } catch (IOException | RuntimeException failure) {
            MAPPED.remove(key);
            throw failure;
        }
    }

    /** A private file that grows as written. Where the platform allows it has no name, so not even a crash leaves it. */
    public static FileStore scratch(Path folder, int pageSize) throws IOException {
        Path path = Files.createTempFile(folder, "pagelab-", ".swap");
        try {
            var file = new UninterruptibleFile(path, DELETE_ON_CLOSE);
            return new FileStore(file, "the swap file in " + folder, pageSize, Long.MAX_VALUE, new Object());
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
    }

    @Override
    public void close() throws IOException {
        try {
            file.close();
        } finally {
            MAPPED.remove(key);
        }
    }

    @Override
    public String toString() {
        return name;
    }

    private int storedLength(long page) {
        return (int) Math.min(pageSize, size - page * pageSize);
    }

    /** A device is neither locked nor lengthened. */
    private static UninterruptibleFile prepare(Path path, boolean regular, long size) throws IOException {
        var file = new UninterruptibleFile(path);
        try {
            if (regular && !file.tryLock()) {
                throw new IOException("it is locked, so probably already mapped by another process");
            }
            if (regular && file.size() < size) {
                file.writeFully(ByteBuffer.allocate(1), size - 1);
            }
            return file;
        } catch (IOException | RuntimeException failure) {
            file.close();
            throw failure;
        }
    }

    private static void createIfMissing(Path path) throws IOException {
        try {
            UninterruptibleFile.syncFolder(
                    Files.createFile(path).toRealPath().resolve("..").normalize());
        } catch (FileAlreadyExistsException expected) {
            // Opening it tells whether it can be used.
        }
    }
}
