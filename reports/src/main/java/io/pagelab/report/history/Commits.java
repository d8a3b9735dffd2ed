package io.pagelab.report.history;

import io.pagelab.report.result.ResultFileException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The commits that lead to a repository's HEAD, numbered so that parents come before their children. */
final class Commits {
    private static final String TAG = "tag: ";

    private final Path repository;
    private final NavigableMap<String, Integer> byHash = new TreeMap<>();
    private final Map<String, Integer> byTag = new HashMap<>();

    private Commits(Path repository) {
        this.repository = repository;
    }

    static Commits of(Path repository) throws IOException, InterruptedException {
        Process git = new ProcessBuilder(
                        "git",
                        "-C",
                        repository.toString(),
                        "log",
                        "--topo-order",
                        "--reverse",
                        "--no-show-signature",
                        "--decorate=short",
                        "--format=%H %D",
                        "HEAD",
                        "--")
                .redirectErrorStream(true)
                .start();
        List<String> lines;
        try {
            lines = new String(git.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
            if (git.waitFor() != 0) {
                throw new ResultFileException(
                        repository.toString(), "", "git cannot list its commits: " + String.join(" ", lines));
            }
        } finally {
            git.destroy();
        }
        Commits commits = new Commits(repository);
        for (int number = 0; number < lines.size(); number++) {
            List<String> fields = List.of(lines.get(number).split("(?<=^[0-9a-f]{40,64}) |, ", -1));
            commits.byHash.put(fields.getFirst(), number);
            for (String field : fields) {
                if (field.startsWith(TAG)) {
                    commits.byTag.put(field.substring(TAG.length()), number);
                }
            }
        }
        return commits;
    }

    /** The number of the commit that a result is named after, by a tag or a hash. */
    int numberOf(Result result) {
        return Optional.ofNullable(byTag.get(result.name()))
                .or(() -> Names.hashesIn(result.name()).stream()
                        .flatMap(hash -> find(hash).stream())
                        .findFirst())
                .orElseThrow(() -> new ResultFileException(
                        result.file().toString(),
                        "",
                        "'" + result.name() + "' names no single commit that leads to the HEAD of " + repository
                                + "; is the clone shallow, or the commit on another branch?"));
    }

    private Optional<Integer> find(String prefix) {
        // The letter g follows every hexadecimal digit.
        Map<String, Integer> matches = byHash.subMap(prefix, prefix + "g");
        return matches.size() == 1 ? matches.values().stream().findFirst() : Optional.empty();
    }
}
