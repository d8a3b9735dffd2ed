package io.pagelab.replay.child;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Serialized objects, for files in a {@link ScratchFolder}, where no other user can put one. A file has one writer. */
public final class ObjectFiles {
    private ObjectFiles() {}

    /** A reader sees the old content or the new, never a part, even if this JVM dies. */
    public static void write(Path file, Serializable content) throws IOException {
        Path partial = file.resolveSibling(file.getFileName() + ".part");
        try (var out = new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(partial)))) {
            out.writeObject(content);
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }

    public static <T> T read(Path file, Class<T> type) throws IOException {
        try (var in = new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            return type.cast(in.readObject());
        } catch (ClassNotFoundException e) {
            throw new IOException(file + " was written by another build", e);
        }
    }
}
