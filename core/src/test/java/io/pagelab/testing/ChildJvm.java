package io.pagelab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Runs a main class in another JVM, with a heap of 128 MiB and no other flag. */
public final class ChildJvm {
    private ChildJvm() {}

    /** Returns all that it printed, and fails unless it ended well. */
    public static String run(Class<?> main, String argument) throws IOException, InterruptedException {
        return run(List.of(), main, argument);
    }

    /** As {@link #run(Class, String)}, with further flags. */
    public static String run(List<String> flags, Class<?> main, String argument)
            throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        var command = new ProcessBuilder(
                java, "-Xmx128m", "-cp", System.getProperty("java.class.path"), main.getName(), argument);
        command.command().addAll(1, flags);
        command.environment().remove("JAVA_TOOL_OPTIONS");
        Process child = command.redirectErrorStream(true).start();
        String output = child.inputReader().readAllAsString().strip();
        assertThat(child.waitFor()).as(output).isZero();
        return output;
    }
}
