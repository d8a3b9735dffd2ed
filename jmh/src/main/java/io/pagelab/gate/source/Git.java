package io.pagelab.gate.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The user's repository, which is only ever read. A checkout is a new repository that borrows its objects: a worktree
 * would be registered in the user's, and a clone would miss a commit that only FETCH_HEAD names.
 */
final class Git {
    /** Git sets these for a hook. They would point a checkout's commands at the user's index and files. */
    private static final List<String> HOOK_VARIABLES = List.of(
            "GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY", "GIT_PREFIX");

    private final Path repository;
    private final Path output;
    private final Path errors;

    Git(Path repository, Path scratch) {
        this.repository = repository;
        this.output = scratch.resolve("git.out");
        this.errors = scratch.resolve("git.err");
    }

    /** A command that cannot reach the user's repository by accident. */
    static ProcessBuilder commandIn(Path folder, List<String> words) {
        ProcessBuilder command = new ProcessBuilder(words).directory(folder.toFile());
        HOOK_VARIABLES.forEach(command.environment()::remove);
        return command;
    }

    /** The commit that {@code revision} names; if there is none, {@link #complaint} says why. */
    Optional<String> commitOf(String revision) throws IOException, InterruptedException {
        return attempt(repository, "rev-parse", "--verify", "--end-of-options", revision + "^{commit}");
    }

    String complaint() throws IOException {
        return Processes.gistOf(errors);
    }

    boolean hasUncommittedChanges() throws IOException, InterruptedException {
        return !attempt(repository, "--no-optional-locks", "status", "--porcelain", "--untracked-files=no")
                .orElse("")
                .isEmpty();
    }

    void checkOut(String commit, Path folder) throws IOException, InterruptedException {
        Files.createDirectories(folder);
        run(folder, "init", "--quiet", "--template=", "--object-format=" + (commit.length() > 40 ? "sha256" : "sha1"));
        Files.writeString(folder.resolve(".git/objects/info/alternates"), fileOfRepository("objects") + "\n");
        Path shallow = fileOfRepository("shallow");
        if (Files.exists(shallow)) {
            Files.copy(shallow, folder.resolve(".git/shallow"));
        }
        run(folder, "checkout", "--quiet", "--detach", commit);
    }

    private Path fileOfRepository(String name) throws IOException, InterruptedException {
        return repository.toAbsolutePath().resolve(run(repository, "rev-parse", "--git-path", name));
    }

    private String run(Path folder, String... arguments) throws IOException, InterruptedException {
        Optional<String> answer = attempt(folder, arguments);
        if (answer.isEmpty()) {
            throw new IOException("git " + arguments[0] + " failed: " + complaint());
        }
        return answer.get();
    }

    private Optional<String> attempt(Path folder, String... arguments) throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(List.of("git"));
        words.addAll(List.of(arguments));
        int status = Processes.run(
                commandIn(folder, words).redirectOutput(output.toFile()).redirectError(errors.toFile()));
        return status == 0 ? Optional.of(Files.readString(output).stripTrailing()) : Optional.empty();
    }
}
