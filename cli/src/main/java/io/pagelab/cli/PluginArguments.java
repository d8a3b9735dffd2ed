package io.pagelab.cli;

import io.pagelab.replay.plugin.Plugins;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Option;

/** The flag of every command that can run a user's own policy or store. */
final class PluginArguments {
    @Option(
            names = "--plugin",
            paramLabel = "JAR",
            order = 85,
            description = "Adds the jar's policies and stores to the built-in ones. May be repeated.")
    private List<Path> jars = List.of();

    /** For the thread that will do the command's work. */
    Plugins install() throws IOException {
        return Plugins.install(jars);
    }
}
