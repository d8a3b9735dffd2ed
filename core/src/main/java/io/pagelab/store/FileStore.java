package io.pagelab.store;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/** Pages in a file. Page {@code n} is at byte {@code n * pageSize}; the file has no header. */
public final class FileStore implements JoiningStore {
    private final FileBytes file;
    private final String name;
    private final int pageSize;

    /** Bytes of the last page beyond this read as zeros and are not written. */
    private final long size;

    /** This store's claim in {@link FileClaims}, if it has one. */
    private final Object key;

    private FileStore(FileBytes file, String name, int pageSize, long size, Object key) {
        this.file = file;
        this.name = name;
        this.pageSize = pageSize;
        this.size = size;
        this.key = key;
    }

    /** The first {@code size} bytes of a file, which is created or lengthened as needed, and locked until closed. */
    public static FileStore open(Path path, long size, int pageSize, FileAccess access) throws IOException {
        return open(path, size, pageSize, access, false);
    }

    /** As {@link #open}, but only writes lengthen the file. A mapping would do that too, so it makes system calls. */
    public static FileStore openGrowing(Path path, long size, int pageSize) throws IOException {
        return open(path, size, pageSize, FileAccess.DIRECT, true);
    }

    private static FileStore open(Path path, long size, int pageSize, FileAccess access, boolean grows)
            throws IOException {
        FileClaims.createIfMissing(path);
        BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
        boolean regular = attributes.isRegularFile();
        Object key = regular ? keyOf(path, attributes) : new Object();
        FileClaims.claim(key);
        try {
            // A device is neither locked nor lengthened.
            FileBytes file = regular ? prepare(path, key, size, access, grows) : new UninterruptibleFile(path, true);
            return new FileStore(file, "the file " + path, pageSize, size, key);
        } catch (IOException | RuntimeException | Error failure) {
            FileClaims.release(key);
            throw failure;
        }
    }

    /** A private file that grows as written. Where the platform allows it has no name, so not even a crash leaves it. */
    public static FileStore scratch(Path folder, int pageSize, FileAccess access) throws IOException {
        Path path = Files.createTempFile(folder, "pagelab-", ".swap");
        int descriptor = descriptorFor(path, access); // While the file has its name.
        try {
            var channel = new UninterruptibleFile(path, access != FileAccess.MAPPING, DELETE_ON_CLOSE);
            FileBytes file = access == FileAccess.MAPPING
                    ? MappedFile.growing(channel, pageSize)
                    : DirectFile.over(channel, descriptor);
            return new FileStore(file, "the swap file in " + folder, pageSize, Long.MAX_VALUE, new Object());
        } catch (IOException | RuntimeException | Error failure) {
            if (descriptor != Posix.NO_FILE) {
                Posix.close(descriptor);
            }
            Files.deleteIfExists(path);
            throw failure;
        }
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        int end = into.position() + storedLength(page);
        FileBytes.zeroFrom(end, into);
        file.readFully(into.limit(end), page * pageSize);
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        file.writeFully(from.limit(from.position() + storedLength(page)), page * pageSize);
    }

    @Override
    public void readAll(long firstPage, PageRun run, int from, int to) throws IOException {
        if (!tryJoined(false, firstPage, run, from, to)) {
            for (int index = from; index < to; index++) {
                read(firstPage + index - from, run.page(index));
            }
        }
    }

    @Override
    public void writeAll(long firstPage, PageRun run, int from, int to) throws IOException {
        if (!tryJoined(true, firstPage, run, from, to)) {
            for (int index = from; index < to; index++) {
                write(firstPage + index - from, run.page(index));
            }
        }
    }

    @Override
    public boolean isMapped() {
        return file instanceof MappedFile;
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
            FileClaims.release(key);
        }
    }

    @Override
    public String toString() {
        return name;
    }

    private boolean tryJoined(boolean write, long firstPage, PageRun run, int from, int to) {
        return to - from > 1
                && storedLength(firstPage + to - from - 1) == pageSize
                && file.tryJoined(write, run, from, to, firstPage * pageSize);
    }

    private int storedLength(long page) {
        return (int) Math.min(pageSize, size - page * pageSize);
    }

    private static FileBytes prepare(Path path, Object key, long size, FileAccess access, boolean grows)
            throws IOException {
        var channel = new UninterruptibleFile(path, access != FileAccess.MAPPING);
        FileBytes file = channel;
        try {
            file = DirectFile.over(channel, descriptorFor(path, access));
            // Each descriptor was opened by name. Were they of different files, a sync would miss the writes.
            if (!key.equals(keyOf(path, Files.readAttributes(path, BasicFileAttributes.class)))) {
                throw new IOException("it was replaced while it was being opened");
            }
            if (!channel.tryLock()) {
                throw new IOException("it is locked, so probably already mapped by another process");
            }
            if (grows) {
                return new GrowingFile(file, channel.size());
            }
            if (channel.size() < size) {
                channel.writeFully(ByteBuffer.allocate(1), size - 1);
            }
            return access == FileAccess.MAPPING ? MappedFile.whole(channel, size) : file;
        } catch (IOException | RuntimeException | Error failure) {
            file.close();
            throw failure;
        }
    }

    private static Object keyOf(Path path, BasicFileAttributes attributes) throws IOException {
        return Objects.requireNonNullElse(attributes.fileKey(), path.toRealPath());
    }

    private static int descriptorFor(Path path, FileAccess access) {
        return access == FileAccess.DIRECT ? Posix.open(path) : Posix.NO_FILE;
    }
}
