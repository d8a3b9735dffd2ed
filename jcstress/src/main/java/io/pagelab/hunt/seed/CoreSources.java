package io.pagelab.hunt.seed;

import io.pagelab.replay.child.ClassPaths;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The source of core, which the build copies into this module's jar. */
final class CoreSources {
    private static final String FOLDER = "META-INF/core-sources";

    private CoreSources() {}

    /** In the order of their paths. */
    static List<Source> read() throws IOException {
        Path root = ClassPaths.entryOf(CoreSources.class);
        if (Files.isDirectory(root)) {
            return read(root.resolve(FOLDER), root);
        }
        try (FileSystem jar = FileSystems.newFileSystem(root)) {
            return read(jar.getPath(FOLDER), root);
        }
    }

    private static List<Source> read(Path folder, Path root) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new IOException(root + " lacks the source of core; build it again with Maven");
        }
        List<Source> sources = new ArrayList<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                String path = folder.relativize(file).toString().replace('\\', '/');
                if (isCompiled(path)) {
                    sources.add(new Source(path, Files.readString(file)));
                }
            }
        }
        return List.copyOf(sources);
    }

    /** A build that is not clean keeps the copy of a file that has been deleted. */
    private static boolean isCompiled(String path) {
        return CoreSources.class.getResource("/" + path.replace(".java", ".class")) != null;
    }
}
