package io.pagelab.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import picocli.CommandLine.ParseResult;

/** The files that a reader of the manual would have. What a file holds follows from its name, or from its flag. */
final class ManualFixtures {
    /** Stands for a project's build, in a checkout of the repository that {@link #provide} makes. */
    static final String BUILD = "mkdir target && mv benchmarks.jar.txt target/benchmarks.jar";

    private static final int[] PAGES = new Random(1)
            .doubles(4000)
            .mapToInt(draw -> (int) (2000 * draw * draw))
            .toArray();
    private static final String RESULT = """
            [{"benchmark": "acme.Suite.parse", "mode": "thrpt", "threads": 1,
              "primaryMetric": {"score": 100, "scoreUnit": "ops/s", "rawData": [[99], [100], [101]]}}]
            """;

    private final ManualJars jars;
    private final Path folder;

    ManualFixtures(ManualJars jars, Path folder) {
        this.jars = jars;
        this.folder = folder;
    }

    static byte[] trace() {
        return lines("", Integer::toString);
    }

    /** Makes what the command reads, unless an earlier command of the page has written it. */
    void provide(ManualCommand command) throws IOException, InterruptedException, ExecutionException {
        ParseResult parsed = command.parse();
        if (List.of("gate", "history").contains(command.name())) {
            provideRepository();
        }
        if (command.name().equals("history") && !parsed.isUsageHelpRequested()) {
            for (String commit :
                    git("rev-list", "--abbrev-commit", "HEAD").lines().toList()) {
                write(parsed.<Path>matchedPositionalValue(0, folder).resolve(commit + ".json"), RESULT.getBytes(UTF_8));
            }
        }
        String flag = "";
        for (String word : command.arguments()) {
            if (!flag.equals("--out") && !word.contains(":") && !Files.exists(folder.resolve(word))) {
                provideFile(word, flag, parsed);
            }
            flag = word;
        }
    }

    private void provideFile(String name, String flag, ParseResult parsed) throws IOException {
        Path file = Path.of(name);
        if (name.endsWith(".jar")) {
            write(file, Files.readAllBytes(flag.equals("--plugin") ? jars.plugin() : jars.benchmarks()));
        } else if (name.endsWith(".json")) {
            write(file, RESULT.getBytes(UTF_8));
        } else if (name.endsWith(".properties")) {
            write(file, "memory = 1MiB\npolicy = mglru\nreclaimer = kswapd\n".getBytes(UTF_8));
        } else if (flag.equals("--thresholds")) {
            write(file, "parse time=10%\n".getBytes(UTF_8));
        } else if (name.contains(".csv")) {
            String column = parsed.matchedOptionValue("--column", "key");
            write(file, lines("op," + column + "\n", page -> (page % 3 == 0 ? "write," : "read,") + page));
        } else if (name.contains(".oracleGeneral")) {
            ByteBuffer records = ByteBuffer.allocate(24 * PAGES.length).order(ByteOrder.LITTLE_ENDIAN);
            for (int page : PAGES) {
                records.putInt(0).putLong(page).putInt(4096).putLong(-1);
            }
            write(file, records.array());
        } else if (name.contains(".trace") && "cache2k".equals(parsed.matchedOptionValue("--format", ""))) {
            ByteBuffer keys = ByteBuffer.allocate(Integer.BYTES * PAGES.length);
            keys.asIntBuffer().put(PAGES);
            write(file, keys.array());
        } else if (name.contains(".trace")) {
            write(file, lines("", page -> (page % 3 == 0 ? "s 0x" : "l 0x") + Long.toHexString(page * 4096L) + " 1"));
        }
    }

    /** A few commits of a JMH project, the last but one of which is origin/main. */
    private void provideRepository() throws IOException, InterruptedException, ExecutionException {
        if (Files.exists(folder.resolve(".git"))) {
            return;
        }
        git("init", "--initial-branch=main");
        // Under this name the gate's search for a jar passes it by.
        Files.copy(jars.benchmarks(), folder.resolve("benchmarks.jar.txt"));
        git("add", "benchmarks.jar.txt");
        for (int commit = 0; commit < 6; commit++) {
            git("commit", "--allow-empty", "--message", "Change " + commit);
        }
        git("update-ref", "refs/remotes/origin/main", "HEAD^1");
    }

    private String git(String... arguments) throws IOException, InterruptedException, ExecutionException {
        List<String> line =
                new ArrayList<>(List.of("git", "-c", "user.name=test", "-c", "user.email=test@example.com"));
        line.addAll(List.of(arguments));
        ProcessBuilder git = new ProcessBuilder(line).directory(folder.toFile());
        // Neither a hook's repository nor the user's own settings may take part.
        git.environment().keySet().removeIf(variable -> variable.startsWith("GIT_"));
        git.environment().put("GIT_CONFIG_GLOBAL", "/dev/null");
        Finished finished = Finished.await(git.start());
        assertThat(finished.exitCode()).as(finished.err()).isZero();
        return finished.out();
    }

    private static byte[] lines(String header, IntFunction<String> line) {
        return IntStream.of(PAGES)
                .mapToObj(line)
                .collect(Collectors.joining("\n", header, "\n"))
                .getBytes(UTF_8);
    }

    /** pagelab tells a compression by the content, so gzip stands for them all. */
    private void write(Path name, byte[] content) throws IOException {
        Path file = folder.resolve(name).normalize();
        assertThat(file)
                .as("a file that the manual names must lie in the working folder")
                .startsWithRaw(folder);
        Files.createDirectories(file.getParent());
        try (OutputStream plain = Files.newOutputStream(file);
                OutputStream out = file.toString().matches(".*\\.(gz|xz|zst)") ? new GZIPOutputStream(plain) : plain) {
            out.write(content);
        }
    }
}
