package io.pagelab.replay.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.replay.input.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalRedisTest {
    @Test
    void itHoldsAPoolsPagesAndIsGoneAfterClosing() {
        List<ProcessHandle> before = ProcessHandle.current().descendants().toList();
        List<ProcessHandle> started;
        try (LocalRedis server = startOrSkip();
                PagePool pool = PagePool.builder()
                        .frames(8)
                        .store("redis")
                        .set("redis.url", server.url())
                        .open();
                Handle handle = pool.newHandle()) {
            started = ProcessHandle.current()
                    .descendants()
                    .filter(process -> !before.contains(process))
                    .toList();
            Region region = pool.mapAnonymous(1 << 20);
            for (int page = 0; page < 32; page++) {
                handle.putLong(region, page * 4096, page + 1);
            }
            assertThat(handle.getLong(region, 0)).isOne();
            assertThat(pool.statistics().reclaimerCounters()).containsEntry("redis.pagesRead", 1L);
        }
        assertThat(started).isNotEmpty().noneMatch(ProcessHandle::isAlive);
    }

    @Test
    void itGoesWithAJvmThatIsKilledAndJedisPrintsNothing() throws Exception {
        startOrSkip().close();
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        var command = new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), Forgetful.class.getName());
        command.environment().remove("JAVA_TOOL_OPTIONS");
        Process child = command.redirectErrorStream(true).start();
        ProcessHandle server;
        try {
            assertThat(child.inputReader().readLine()).isEqualTo("open");
            server = child.children().flatMap(ProcessHandle::children).findAny().orElseThrow();
        } finally {
            child.destroyForcibly();
        }
        assertThat(server.onExit()).succeedsWithin(1, TimeUnit.MINUTES);
    }

    /** A terminal sends these to the server's shell too, when it closes or is asked for a thread dump. */
    @ParameterizedTest
    @ValueSource(strings = {"HUP", "QUIT"})
    void aSignalThatTheServerIgnoresDoesNotOrphanIt(String signal) throws Exception {
        List<ProcessHandle> before = ProcessHandle.current().children().toList();
        ProcessHandle server;
        try (LocalRedis _ = startOrSkip()) {
            ProcessHandle shell = ProcessHandle.current()
                    .children()
                    .filter(process -> !before.contains(process))
                    .findAny()
                    .orElseThrow();
            server = shell.children().findAny().orElseThrow();
            Process kill = new ProcessBuilder("sh", "-c", "kill -" + signal + " " + shell.pid()).start();
            assertThat(kill.waitFor()).isZero();
        }
        boolean orphaned = server.isAlive();
        server.destroyForcibly();
        assertThat(orphaned).isFalse();
    }

    @Test
    void withoutTheProgramItSaysWhatToDo(@TempDir Path folder) {
        assertThatThrownBy(() -> LocalRedis.start(folder.toString()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("install", "redis.url");
    }

    @Test
    void aServerThatFailsHasItsLastWordsReported(@TempDir Path folder) throws IOException {
        Path program = Files.writeString(folder.resolve("redis-server"), "#!/bin/sh\necho no luck\nexit 1\n");
        assertThat(program.toFile().setExecutable(true)).isTrue();
        assertThatThrownBy(() -> LocalRedis.start(folder.toString()))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageEndingWith("did not start: no luck");
    }

    private static LocalRedis startOrSkip() {
        Redis.assumeInstalled();
        return LocalRedis.start();
    }

    static final class Forgetful {
        public static void main(String[] arguments) throws IOException {
            String url = LocalRedis.start().url();
            PagePool.builder().frames(8).store("redis").set("redis.url", url).open();
            IO.println("open");
            System.in.read();
        }
    }
}
