package io.pagelab.gate.source;

import io.pagelab.replay.input.BadInputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes builds in a scratch folder, each commit once. For one thread. */
public final class Builder {
    private static final int SHORT_HASH = 10;

    private final Recipe recipe;
    private final Path scratch;
    private final Git git;
    private final Map<String, Path> checkouts = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();

    public Builder(Recipe recipe, Path scratch) {
        this.recipe = recipe;
        this.scratch = scratch;
        this.git = new Git(recipe.repository(), scratch);
    }

    /** What the user named: a file or folder if {@code commit} is null. */
    public record Source(String name, @Nullable String commit) {}

    /** Checks a name without building. A jar or a folder of jars wins over a revision of the same name. */
    public Source find(String name) throws IOException, InterruptedException {
        if (name.isBlank()) {
            // Java would take it for the current folder.
            throw new BadInputException("a side has an empty name; is a variable unset?");
        }
        if (Files.isRegularFile(pathOf(name))) {
            BenchmarkJars.classPathOf(pathOf(name), name);
            return new Source(name, null);
        }
        if (name.endsWith(".jar")) {
            throw new BadInputException(name + ": no such file");
        }
        if (!Files.isDirectory(recipe.repository())) {
            throw new BadInputException(recipe.repository() + ": no such folder");
        }
        if (isFolderOfJars(pathOf(name))) {
            BenchmarkJars.classPathOf(pathOf(name), name);
            return new Source(name, null);
        }
        Optional<String> commit = git.commitOf(name);
        if (commit.isEmpty()) {
            throw new BadInputException("'" + name + "' is neither a jar, a folder of jars nor a git revision ("
                    + git.complaint() + "); a shallow clone may have to fetch it first");
        }
        if (commit.equals(git.commitOf("HEAD")) && git.hasUncommittedChanges()) {
            warnings.add("The working tree has uncommitted changes, which are not part of " + name + ".");
        }
        return new Source(name, commit.get());
    }

    public Build build(Source source, Consumer<String> progress) throws IOException, InterruptedException {
        String commit = source.commit();
        if (commit == null) {
            List<Path> jars = BenchmarkJars.classPathOf(pathOf(source.name()), source.name());
            String checksum = BenchmarkJars.checksumOf(jars);
            Path here = Path.of("").toAbsolutePath();
            return new Build(source.name(), checksum, checksum, jars, here);
        }
        String hash = commit.substring(0, SHORT_HASH);
        String name = commit.startsWith(source.name()) ? hash : source.name() + " (" + hash + ")";
        Path checkout = checkouts.get(commit);
        if (checkout == null) {
            progress.accept("building " + name);
            checkout = compile(commit, name);
            checkouts.put(commit, checkout);
        }
        Path place = recipe.jar() == null ? BenchmarkJars.searchIn(checkout, name) : checkout.resolve(recipe.jar());
        if (!Files.exists(place)) {
            throw new BadInputException("the build of " + name + " left no " + recipe.jar());
        }
        List<Path> jars = BenchmarkJars.classPathOf(place, name);
        return new Build(name, commit, BenchmarkJars.checksumOf(jars), jars, checkout);
    }

    public List<String> warnings() {
        return warnings.stream().distinct().toList();
    }

    private Path compile(String commit, String name) throws IOException, InterruptedException {
        Path checkout = scratch.toRealPath().resolve(commit.substring(0, SHORT_HASH));
        git.checkOut(commit, checkout);
        Path log = scratch.resolve("build.log");
        ProcessBuilder build = Git.commandIn(checkout, List.of("sh", "-c", recipe.command()))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        build.environment().put("JAVA_HOME", recipe.javaHome().toString());
        build.environment()
                .merge(
                        "PATH",
                        recipe.javaHome().resolve("bin").toString(),
                        (rest, jdk) -> jdk + File.pathSeparator + rest);
        int status = Processes.run(build);
        if (status != 0) {
            throw new IOException("the build of " + name + " ended with exit code " + status + ": "
                    + Processes.gistOf(log).replace(checkout + File.separator, ""));
        }
        return checkout;
    }

    private static boolean isFolderOfJars(Path place) {
        String[] jars = place.toFile().list((_, file) -> file.endsWith(".jar"));
        return jars != null && jars.length > 0;
    }

    private static Path pathOf(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new BadInputException("'" + name + "' is neither a file name nor a revision", e);
        }
    }
}
