package io.pagelab.gate.source;

import io.pagelab.replay.input.BadInputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Finds the class path of a JMH suite: one jar that brings JMH along, or a folder of jars. */
final class BenchmarkJars {
    private static final String BENCHMARK_LIST = "META-INF/BenchmarkList";
    private static final String JMH = "org/openjdk/jmh/runner/Runner.class";

    private BenchmarkJars() {}

    /** Of a jar, or of all the jars in a folder. */
    static List<Path> classPathOf(Path place, String name) throws IOException {
        List<Path> jars = Files.isDirectory(place) ? jarsUnder(place, 1) : List.of(place);
        for (Path jar : jars) {
            try {
                new ZipFile(jar.toFile()).close();
            } catch (IOException e) {
                throw new BadInputException(jar + " is not a jar that can be read: " + e.getMessage(), e);
            }
        }
        if (jars.stream().noneMatch(holds(BENCHMARK_LIST))) {
            throw new BadInputException(name + " holds no JMH benchmarks: it has no " + BENCHMARK_LIST
                    + ". Since JDK 23, a build must name JMH's annotation processor for it to run");
        }
        List<Path> absolute = jars.stream().map(Path::toAbsolutePath).toList();
        if (absolute.stream().anyMatch(jar -> jar.toString().contains(File.pathSeparator))) {
            throw new BadInputException(
                    "Java cannot load classes from " + name + ", because its path holds '" + File.pathSeparator + "'");
        }
        return absolute;
    }

    /** The one place in a built checkout that holds benchmarks and JMH together. */
    static Path searchIn(Path checkout, String name) throws IOException {
        List<Path> suites = jarsUnder(checkout, Integer.MAX_VALUE).stream()
                .filter(holds(BENCHMARK_LIST))
                .toList();
        List<Path> found = suites.stream().filter(holds(JMH)).toList();
        if (found.isEmpty()) {
            found = jarsUnder(checkout, Integer.MAX_VALUE).stream()
                    .filter(holds(JMH))
                    .map(Path::getParent)
                    .filter(folder -> suites.stream().anyMatch(suite -> folder.equals(suite.getParent())))
                    .distinct()
                    .toList();
        }
        if (found.size() == 1) {
            return found.getFirst();
        }
        List<Path> choices = (found.isEmpty() ? suites : found)
                .stream().map(checkout::relativize).toList();
        throw new BadInputException("the build of " + name + " left "
                + (found.isEmpty() ? "no jar that holds both benchmarks and JMH" : "several benchmark jars")
                + (choices.isEmpty() ? "; check --build" : "; choose with --jar from " + choices));
    }

    /** Of the classes alone, so that two builds of the same sources agree whatever their time stamps. */
    static String checksumOf(List<Path> jars) throws IOException {
        long sum = 0;
        for (Path jar : jars) {
            try (ZipFile zip = new ZipFile(jar.toFile())) {
                sum += zip.stream()
                        .filter(entry -> entry.getName().endsWith(".class"))
                        .mapToLong(ZipEntry::getCrc)
                        .sum();
            }
        }
        return Long.toHexString(sum);
    }

    private static List<Path> jarsUnder(Path folder, int depth) throws IOException {
        try (Stream<Path> files = Files.walk(folder.toRealPath(), depth)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        }
    }

    private static Predicate<Path> holds(String entryName) {
        return jar -> {
            try (ZipFile zip = new ZipFile(jar.toFile())) {
                ZipEntry entry = zip.getEntry(entryName);
                return entry != null && entry.getSize() != 0;
            } catch (IOException notAJar) {
                return false;
            }
        };
    }
}
