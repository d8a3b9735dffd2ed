package io.pagelab.hunt.seed;

import io.pagelab.replay.child.ScratchFolder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.IOUtils;

/** A temporary folder for the classes that seeds change. For one thread. */
final class Nursery implements Closeable {
    private final List<Source> core;
    private final Javac javac = new Javac();
    private final ScratchFolder folder = new ScratchFolder("seeds", _ -> {});

    Nursery(List<Source> core) throws IOException {
        this.core = core;
    }

    /** Returns a folder of classes which, ahead of core on a class path, give core this one fault. */
    Path plant(Seed seed) throws IOException, StaleSeed, InterruptedException {
        synchronized (folder) {
            Path classes = Files.createTempDirectory(folder.path(), seed.id() + "-");
            javac.compile(Splice.apply(seed.change().splices(core, javac)), classes);
            return classes;
        }
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(folder, javac);
    }
}
