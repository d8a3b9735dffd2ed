package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.remote.LocalRedis;
import java.io.File;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigFlagTest {
    private static final String REPLAY = "replay zipf:pages=2000,accesses=20000";
    private static final String BENCH = "bench write --impl pagelab --threads 1 --resident 25 --forks 1 --warmups 0"
            + " --iterations 2 --time 20ms --trace uniform:pages=512,accesses=4096";
    private static final String PASSWORD = "hunter2";

    @TempDir
    Path folder;

    @Test
    void theFileServesWhereFlagsAreAbsent() throws IOException {
        String file = "policy=fifo reclaimer=kswapd memory=4MiB pageSize=16KiB";

        assertThat(rows(run(REPLAY + " --json", file))).containsExactly("fifo kswapd 256");
        assertThat(rows(run(REPLAY + " --json --page-size 8KiB", file))).containsExactly("fifo kswapd 512");
        assertThat(rows(run(REPLAY + " --json --policy clock --reclaim demand --frames 7", file)))
                .containsExactly("clock demand 7");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            replay | frames=9 polcy=fifo             | pool.properties, line 2: unknown key 'polcy'; did you mean policy?
            bench  | lowEvictionAcWatermark=3        | did you mean cachelib.lowEvictionAcWatermark?
            replay | policy=clock reclaimer=xnu      | the xnu policy
            bench  | policy=clock reclaimer=xnu      | the xnu policy
            replay | frames=100 minTtl=1s            | minimum time to live of 1000 ms
            replay | frames=100 reclaimer=kswapd kswapd.min=90 | pool.properties: with 100 frames: kswapd.min,
            """)
    void aBadFileIsOneMessage(String command, String settings, String message) throws IOException {
        Finished finished = run(command.equals("bench") ? BENCH : REPLAY, settings);

        assertThat(finished.exitCode()).isEqualTo(2);
        assertThat(finished.out()).isEmpty();
        assertThat(finished.err().lines().filter(line -> line.startsWith("pagelab: ")))
                .singleElement()
                .asString()
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tune zipf:pages=600 --frames 100 --out OUT      | policy=clock
            tune zipf:pages=600 --store-latency 5us --out OUT | frames=100 reclaimer=cachelib cachelib.tiers=memory:1,file:1
            latency --rate 1000                             | frames=100
            bench read                                      | policy=clock
            study reclaimers                                | policy=clock
            replay zipf:pages=600 --store file              | frames=100
            """)
    void aMissingSwapDirectoryIsBadInput(String line, String settings) throws IOException {
        Path missing = folder.resolve("missing");
        Finished finished =
                run(line.replace("OUT", folder.resolve("out").toString()), settings + " swapDirectory=" + missing);

        assertThat(finished.exitCode()).as(finished.err()).isEqualTo(2);
        assertThat(finished.err()).contains("pool.properties: the swapDirectory " + missing + " does not exist");
    }

    @Test
    void aSwapDirectoryMustBeAFolderOnlyIfItIsUsed() throws IOException {
        String settings = "frames=100 swapDirectory=" + Files.createFile(folder.resolve("a-file"));

        assertThat(run(REPLAY, settings).exitCode()).isZero();
        assertThat(run(REPLAY + " --store file", settings).err()).contains("is not a folder that can be written");
    }

    @Test
    @Tag("slow")
    void benchStartsARedisUnlessTheFileNamesOne() throws IOException {
        startRedisOrSkip().close();
        Finished finished = run(BENCH, "store=redis reclaimer=lpet");

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(finished.out()).contains("pagelab lpet/lpet", "Direct");
    }

    @ParameterizedTest
    @CsvSource({PASSWORD + ", 0", PASSWORD + "-wrong, 4"})
    @Tag("slow")
    void aPasswordReachesTheServerAndNothingElse(String password, int exitCode) throws IOException {
        Path out = folder.resolve("report");
        Finished finished;
        try (LocalRedis redis = startRedisOrSkip()) {
            requirePassword(URI.create(redis.url()));
            String url = redis.url().replace("//", "//:" + password + "@");
            finished = run(BENCH + " --store redis --out " + out, "redis.url=" + url);
        }

        assertThat(finished.exitCode()).as(finished.err()).isEqualTo(exitCode);
        assertThat(finished.out() + finished.err()).doesNotContain(PASSWORD);
        assertThat(out.toFile().listFiles())
                .extracting(File::toPath)
                .contains(out.resolve("jmh.log"))
                .allSatisfy(file -> assertThat(file).content().doesNotContain(PASSWORD));
    }

    private static LocalRedis startRedisOrSkip() {
        try {
            return LocalRedis.start();
        } catch (BadInputException notInstalled) {
            return abort(notInstalled.getMessage());
        }
    }

    private static void requirePassword(URI server) throws IOException {
        try (var socket = new Socket(server.getHost(), server.getPort())) {
            socket.getOutputStream().write(("CONFIG SET requirepass " + PASSWORD + "\r\n").getBytes(US_ASCII));
            assertThat(socket.getInputStream().readNBytes(3)).asString(US_ASCII).isEqualTo("+OK");
        }
    }

    private Finished run(String line, String settings) throws IOException {
        Path file = Files.write(folder.resolve("pool.properties"), List.of(settings.split(" ")));
        return pagelab(Stream.concat(Stream.of(line.split(" ")), Stream.of("--config", file.toString()))
                .toArray(String[]::new));
    }

    private static List<String> rows(Finished finished) throws IOException {
        assertThat(finished.exitCode()).as(finished.err()).isZero();
        JsonNode results = finished.json().get("results");
        return results.valueStream()
                .map(row ->
                        row.get("policy").asText() + " " + row.get("reclaimer").asText() + " " + row.get("frames"))
                .toList();
    }
}
