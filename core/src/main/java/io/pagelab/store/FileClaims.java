package io.pagelab.store;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Keeps this JVM from opening a file that it has locked: merely closing it again would drop the POSIX lock. Any thread may
 * call any method.
 */
final class FileClaims {
    private static final Set<Object> CLAIMED = ConcurrentHashMap.newKeySet();

    /** Creating a file opens and closes it. Nobody else may find the file, and lock it, in between. */
    private static final ReentrantLock CREATING = new ReentrantLock();

    private FileClaims() {}

    static void createIfMissing(Path path) throws IOException {
        CREATING.lock();
        try {
            Files.createFile(path);
        } catch (FileAlreadyExistsException expected) {
            return; // Opening it tells whether it can be used.
        } finally {
            CREATING.unlock();
        }
        UninterruptibleFile.syncFolder(path.toRealPath().resolve("..").normalize());
    }

    static void claim(Object fileKey) throws IOException {
        if (!CLAIMED.add(fileKey)) {
            throw new IOException("it is already mapped in this process");
        }
    }

    static void release(Object fileKey) {
        CLAIMED.remove(fileKey);
    }
}
