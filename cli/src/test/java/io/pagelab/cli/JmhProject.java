package io.pagelab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Builds somebody else's JMH suite, from the members of one class. */
final class JmhProject {
    private JmhProject() {}

    /** Returns a new folder that holds suite.jar and JMH's own jars. */
    static Path build(Path folder, String members) throws IOException {
        Path classes = Files.createDirectories(folder.resolve("classes"));
        Path source = Files.writeString(folder.resolve("Suite.java"), """
                package acme;
                import java.nio.file.*;
                import org.openjdk.jmh.annotations.*;
                @State(Scope.Benchmark) public class Suite { %s }
                """.formatted(members));
        String classPath = System.getProperty("java.class.path");
        run("javac", "-proc:full", "--release", "17", "-cp", classPath, "-d", classes.toString(), source.toString());

        Path jars = Files.createDirectory(folder.resolve("the jars"));
        run("jar", "cf", jars.resolve("suite.jar").toString(), "-C", classes.toString(), ".");
        for (Path library : Stream.of(classPath.split(File.pathSeparator))
                .map(Path::of)
                .filter(jar -> jar.getFileName().toString().matches("(jmh-core|jopt-simple|commons-math3)-.*"))
                .toList()) {
            Files.copy(library, jars.resolve(library.getFileName()));
        }
        return jars;
    }

    static void run(String tool, String... arguments) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        var printer = new PrintStream(output, true);
        int status = ToolProvider.findFirst(tool).orElseThrow().run(printer, printer, arguments);
        assertThat(status).as(output.toString()).isZero();
    }
}
