package io.pagelab.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs each pagelab command in the manual's fenced blocks: {@link Shortening shortened}, in the order of its page, in a
 * folder of that page's own with {@link ManualFixtures the files that it names}. Other programs' lines are passed over.
 */
@Tag("slow")
class ManualCommandsTest {
    /** The commands that are only parsed, by a pattern for their arguments, and why. */
    private static final Map<String, String> NOT_RUN = Map.of(
            "run( .*)?", "It takes nine minutes, and no flag shortens it.",
            "performance( .*)?", "One round of a section starts dozens of JVMs.",
            ".* --spark .*", "It needs the opt-in module and a cluster.",
            "hunt contract/store-loses .*", "It is part of a sample finding, about a broken plugin.");

    /** For forks too. These JVMs live for a second or two. */
    private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    /** Two pages run at a time, since most commands keep only one processor busy. */
    private final ExecutorService lanes = Executors.newFixedThreadPool(2);

    @AfterEach
    void stop() {
        lanes.shutdownNow();
    }

    @TestFactory
    List<DynamicTest> eachCommandEndsAsItsPageSays(@TempDir Path scratch) throws IOException {
        ManualJars jars = ManualJars.build(scratch);
        List<DynamicTest> tests = new ArrayList<>();
        for (ManualPage page : pages()) {
            Path folder = Files.createDirectory(scratch.resolve(page.file().getFileName()));
            Future<?> played = lanes.submit(() -> {
                play(page, jars, folder);
                return null;
            });
            tests.add(dynamicTest(page.toString(), () -> played.get(15, TimeUnit.MINUTES)));
        }
        return tests;
    }

    static List<ManualPage> pages() throws IOException {
        return ManualPage.all().stream()
                .filter(page -> !page.fencedCommands().isEmpty())
                .toList();
    }

    static void play(ManualPage page, ManualJars jars, Path folder) throws Exception {
        ManualFixtures fixtures = new ManualFixtures(jars, folder);
        for (ManualCommand command : page.fencedCommands()) {
            if (NOT_RUN.keySet().stream().noneMatch(pattern -> matches(command, pattern))) {
                fixtures.provide(command);
                Finished finished = run(command, folder);

                assertThat(ranOutOfTime(command, finished) ? ExitCode.DONE : finished.exitCode())
                        .as("%s: %s%n%s%s", page, command, finished.err(), finished.out())
                        .isEqualTo(command.exitCode());
            }
        }
    }

    @Test
    void everyExcuseIsStillNeeded() throws IOException {
        List<ManualCommand> commands =
                pages().stream().flatMap(page -> page.fencedCommands().stream()).toList();

        NOT_RUN.forEach((pattern, reason) ->
                assertThat(commands).as("%s: %s", pattern, reason).anyMatch(command -> matches(command, pattern)));
    }

    private static boolean matches(ManualCommand command, String pattern) {
        return String.join(" ", command.arguments()).matches(pattern);
    }

    private static Finished run(ManualCommand command, Path folder) throws Exception {
        Path input = Files.write(
                folder.resolve("standard-input"), command.readsPipe() ? ManualFixtures.trace() : new byte[0]);
        ProcessBuilder pagelab = Finished.inOwnJvm(
                        List.of(), Shortening.of(command).toArray(String[]::new))
                .directory(folder.toFile())
                .redirectInput(input.toFile());
        pagelab.environment().put("JAVA_TOOL_OPTIONS", QUICK_START);
        long start = System.nanoTime();
        Process process = pagelab.start();
        try {
            Finished finished = Finished.await(process);
            System.out.printf("%5.1f s  %s%n", (System.nanoTime() - start) / 1e9, command);
            if (command.output().isPresent()) {
                Path output = folder.resolve(command.output().get()).normalize();
                // What the manual sends to the reader's home or to /etc is dropped.
                if (output.startsWith(folder)) {
                    Files.createDirectories(output.getParent());
                    Files.writeString(output, finished.out());
                }
            }
            return finished;
        } finally {
            process.destroy();
        }
    }

    /** A calibration spends all its time, so it gets little, and a slow machine may not finish one pair of forks in it. */
    private static boolean ranOutOfTime(ManualCommand command, Finished finished) {
        return command.arguments().contains("--calibrate")
                && finished.exitCode() == ExitCode.FAILED
                && finished.out().matches("(?is).*the time ran out.*");
    }
}
