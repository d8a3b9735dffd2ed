package io.pagelab.replay.child;

import java.io.File;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where classes come from. */
public final class ClassPaths {
    private ClassPaths() {}

    /** Of this JVM. */
    public static List<Path> own() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .toList();
    }

    /** The jar or folder that a class was loaded from. */
    public static Path entryOf(Class<?> type) {
        URL location = type.getProtectionDomain().getCodeSource().getLocation();
        return Path.of(URI.create(location.toString()));
    }

    /** The value of {@code -cp} for a JVM that works in another folder. */
    public static String join(List<Path> first, List<Path> rest) {
        return Stream.concat(first.stream(), rest.stream())
                .map(entry -> entry.toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
    }
}
