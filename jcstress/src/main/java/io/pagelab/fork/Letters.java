package io.pagelab.fork;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;

/** The files through which parent and child talk, one for each type, in a folder that only their user can open. */
record Letters(Path folder) {
    /** A reader sees the old content or the new, never a part. */
    void write(Serializable content) throws IOException {
        Path draft = folder.resolve("draft");
        try (var out = new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(draft)))) {
            out.writeObject(content);
        }
        Files.move(draft, fileOf(content.getClass()), StandardCopyOption.ATOMIC_MOVE);
    }

    <T> Optional<T> read(Class<T> type) throws IOException {
        Path file = fileOf(type);
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try (var in = new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            return Optional.of(type.cast(in.readObject()));
        } catch (ClassNotFoundException e) {
            throw new IOException("cannot read " + file, e);
        }
    }

    private Path fileOf(Class<?> type) {
        return folder.resolve(type.getSimpleName());
    }
}
