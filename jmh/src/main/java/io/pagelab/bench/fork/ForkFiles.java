package io.pagelab.bench.fork;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * The files through which a fork and its parent talk. They hold serialized objects, as JMH's own link does, and lie in a
 * folder that only this user can open.
 *
 * @param folder the fork's working directory, one level below the {@link Workspace}
 */
record ForkFiles(Path folder) {
    static final String KEYS = "keys";

    Path keys() {
        return folder.resolveSibling(KEYS);
    }

    /** It exists only for a large data set. */
    Path sharedData() {
        return folder.resolveSibling("data");
    }

    /** It exists only if the fork takes {@link Turns}. */
    Path takesTurns() {
        return folder.resolve("takes-turns");
    }

    Path job() {
        return folder.resolve("job");
    }

    Path result(int threads) {
        return folder.resolve("result-" + threads);
    }

    Path failure() {
        return folder.resolve("failure");
    }

    Path log() {
        return folder.resolve("log");
    }

    /** The file appears whole or not at all, even if this JVM dies. */
    static void write(Path file, Serializable content) throws IOException {
        Path partial = file.resolveSibling(file.getFileName() + ".part");
        try (var out = new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(partial)))) {
            out.writeObject(content);
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }

    static <T> T read(Path file, Class<T> type) throws IOException {
        try (var in = new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            return type.cast(in.readObject());
        } catch (ClassNotFoundException e) {
            throw new IOException(file + " was written by another build", e);
        }
    }
}
