package io.pagelab.stress;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** The files through which {@link HostProcess} and {@link HostMain} talk, in a folder that only their user can open. */
record HostFiles(Path folder) {
    /** {@code tests} are qualified names. */
    record Job(List<String> tests, Mode mode, int cpus) implements Serializable {}

    /** Where the run stands. The verdicts are those that would hold if it ended now. */
    record Standing(String running, int forksDone, int forks, List<Verdict> verdicts) implements Serializable {}

    Path job() {
        return folder.resolve("job");
    }

    Path standing() {
        return folder.resolve("standing");
    }

    Path log() {
        return folder.resolve("log");
    }

    /** A reader sees the old content or the new, never a part. */
    static void write(Path file, Serializable content) throws IOException {
        Path draft = file.resolveSibling("draft");
        try (var out = new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(draft)))) {
            out.writeObject(content);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    static <T> T read(Path file, Class<T> type) throws IOException {
        try (var in = new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            return type.cast(in.readObject());
        } catch (ClassNotFoundException e) {
            throw new IOException("cannot read " + file, e);
        }
    }
}
