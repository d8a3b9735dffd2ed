package io.pagelab.cli;

import io.pagelab.replay.input.ConfigFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag of every command that takes the library's settings. */
final class ConfigArguments {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            order = 78,
            description = "The pool's settings, in the properties file that the library loads. Flags override it.")
    private @Nullable Path file;

    /** Call it once the plugins are installed, since the file may name their policies and stores. */
    ConfigFile read() {
        return file == null ? ConfigFile.NONE : ConfigFile.read(file);
    }
}
