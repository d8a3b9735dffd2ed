package io.pagelab.fork;

import io.pagelab.replay.child.ObjectFiles;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The files through which parent and child talk, one for each type. */
record Letters(Path folder) {
    void write(Serializable content) throws IOException {
        ObjectFiles.write(fileOf(content.getClass()), content);
    }

    <T> Optional<T> read(Class<T> type) throws IOException {
        Path file = fileOf(type);
        return Files.exists(file) ? Optional.of(ObjectFiles.read(file, type)) : Optional.empty();
    }

    private Path fileOf(Class<?> type) {
        return folder.resolve(type.getSimpleName());
    }
}
