package io.pagelab.hunt.seed;

import com.sun.source.util.JavacTask;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** The JDK's compiler, in this process and against its class path. One thread at a time may use it. */
final class Javac implements Closeable {
    /** Core is compiled against JSpecify, which is not shipped. */
    private static final List<Source> ANNOTATIONS = List.of(annotation("Nullable"), annotation("NonNull"));

    private final JavaCompiler compiler;
    private final StandardJavaFileManager files;

    Javac() throws IOException {
        compiler = ToolProvider.getSystemJavaCompiler();
        if (compiler == null) {
            throw new IOException(
                    "seeding a fault needs a JDK, and " + System.getProperty("java.home") + " has no compiler");
        }
        files = compiler.getStandardFileManager(null, Locale.ROOT, StandardCharsets.UTF_8);
        files.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
    }

    /** Writes the classes of these files to {@code folder}, which exists. */
    void compile(List<Source> sources, Path folder) throws IOException, StaleSeed {
        var diagnostics = new DiagnosticCollector<JavaFileObject>();
        files.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(folder));
        if (!task(sources, diagnostics).call()) {
            throw new StaleSeed(
                    "it does not compile: " + firstError(diagnostics).orElse("the compiler failed"));
        }
    }

    JavacTask task(List<Source> sources, DiagnosticCollector<JavaFileObject> diagnostics) {
        List<Source> all = Stream.concat(sources.stream(), ANNOTATIONS.stream()).toList();
        return (JavacTask)
                compiler.getTask(Writer.nullWriter(), files, diagnostics, List.of("-proc:none", "-g"), null, all);
    }

    static Optional<String> firstError(DiagnosticCollector<JavaFileObject> diagnostics) {
        return diagnostics.getDiagnostics().stream()
                .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
                .findFirst()
                .map(error -> place(error) + error.getMessage(Locale.ROOT).replaceAll("\\s+", " "));
    }

    @Override
    public void close() throws IOException {
        files.close();
    }

    private static String place(Diagnostic<? extends JavaFileObject> error) {
        return error.getSource() instanceof Source file ? file.path() + ":" + error.getLineNumber() + ": " : "";
    }

    private static Source annotation(String name) {
        return new Source("org/jspecify/annotations/" + name + ".java", """
                package org.jspecify.annotations;
                @java.lang.annotation.Target(java.lang.annotation.ElementType.TYPE_USE)
                public @interface %s {}
                """.formatted(name));
    }
}
