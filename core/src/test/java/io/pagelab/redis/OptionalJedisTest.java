package io.pagelab.redis;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.testing.SwapToEachStore;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** In other JVMs, with and without Jedis, on the class path and the module path. */
class OptionalJedisTest {
    private static final String CORE = Path.of("target", "classes").toString();
    private static final String TESTS = Path.of("target", "test-classes").toString();
    private static final String JEDIS = Stream.of(
                    System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(jar -> jar.matches(".*[/\\\\](jedis|slf4j-api|commons-pool2|json|gson|redis-authx-core)-\\d.*jar"))
            .collect(Collectors.joining(File.pathSeparator));

    @RegisterExtension
    final RedisServers servers = new RedisServers();

    @Test
    void withoutItThePoolSaysWhatToAddAndAllElseWorks() throws Exception {
        String url = servers.start().url();
        assertThat(List.of(
                        run(url, "-cp", path(CORE, TESTS)),
                        run(url, "-cp", TESTS, "-p", CORE, "--add-modules", "io.pagelab.core")))
                .allSatisfy(output -> assertThat(output)
                        .contains("memory: 42", "redis.clients:jedis", "--add-modules redis.clients.jedis"));
    }

    @Test
    void theModuleFindsItOnEitherPath() throws Exception {
        String url = servers.start().url();
        assertThat(run(
                        url,
                        "-cp",
                        TESTS,
                        "-p",
                        path(CORE, JEDIS),
                        "--add-modules",
                        "io.pagelab.core,redis.clients.jedis"))
                .contains("redis: 42");
        assertThat(run(url, "-cp", path(TESTS, JEDIS), "-p", CORE, "--add-modules", "io.pagelab.core"))
                .contains("redis: 42");
    }

    private static String path(String... entries) {
        return String.join(File.pathSeparator, entries);
    }

    private static String run(String url, String... options) throws Exception {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(options));
        command.addAll(List.of("-XX:TieredStopAtLevel=1", SwapToEachStore.class.getName(), url));
        Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = child.inputReader().readAllAsString();
        assertThat(child.waitFor()).as(output).isZero();
        return output;
    }
}
