package io.pagelab.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** The jars that the manual's commands take: a shaded JMH suite with one benchmark, and the example plugin. */
record ManualJars(Path benchmarks, Path plugin) {
    private static final Path EXAMPLE = ManualPage.ROOT.resolve("examples/plugin");

    static ManualJars build(Path folder) throws IOException {
        Path suite = JmhProject.build(folder, "int n; @Benchmark public int parse() { return n++; }");
        return new ManualJars(shade(suite, folder.resolve("benchmarks.jar")), buildPlugin(folder));
    }

    private static Path shade(Path jars, Path shaded) throws IOException {
        Set<String> names = new HashSet<>();
        try (Stream<Path> parts = Files.list(jars);
                ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(shaded))) {
            for (Path part : parts.toList()) {
                try (ZipInputStream in = new ZipInputStream(Files.newInputStream(part))) {
                    for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                        if (names.add(entry.getName())) {
                            out.putNextEntry(new ZipEntry(entry.getName()));
                            in.transferTo(out);
                        }
                    }
                }
            }
        }
        return shaded;
    }

    private static Path buildPlugin(Path folder) throws IOException {
        String classes = folder.resolve("plugin").toString();
        List<String> javac = new ArrayList<>(List.of("-proc:none", "-d", classes));
        javac.addAll(List.of("-cp", System.getProperty("java.class.path")));
        try (Stream<Path> sources = Files.list(EXAMPLE.resolve("src/example"))) {
            sources.forEach(source -> javac.add(source.toString()));
        }
        JmhProject.run("javac", javac.toArray(String[]::new));
        Path jar = folder.resolve("plugin.jar");
        JmhProject.run("jar", "cf", jar.toString(), "-C", classes, ".", "-C", EXAMPLE + "/resources", ".");
        return jar;
    }
}
