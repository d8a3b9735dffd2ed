package io.pagelab.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.spark.Jvm.Finished;
import io.pagelab.spi.PolicyProvider;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A real master and two workers. The tests share them, so the one that kills a worker comes last. */
@Tag("slow")
@Timeout(value = 10, unit = TimeUnit.MINUTES)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterTest {
    private static final int AMPLE_SECONDS = 600;
    private static final String GENERATOR = "zipf:pages=900,accesses=20000,writes=0.3";
    private static final String OPTIONS =
            " --plugin gated.jar --config pool.properties --watermarks 2,4,9 --seed 5 --json";

    /** Six runs come before the first that stops at the gate, and each trace has one that does. */
    private static final String SWEEP = "replay a.gz " + GENERATOR + " b.xz c.zst --policy clock,gated,opt"
            + " --frames 50,31%," + Gated.FRAMES + OPTIONS;

    @TempDir
    static Path folder;

    private static Lab lab;
    private static String master;
    private static List<Jvm> workers = List.of();

    @BeforeAll
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    static void startTheMaster() throws Exception {
        lab = new Lab(folder);
        for (var trace : Map.of("a.gz", "gz", "b.xz", "xz", "c.zst", "zstd").entrySet()) {
            String keys = new Random(trace.getKey().hashCode())
                    .ints(9000, 0, 400)
                    .mapToObj(key -> key + "\n")
                    .collect(Collectors.joining());
            try (OutputStream out = new CompressorStreamFactory()
                    .createCompressorOutputStream(
                            trace.getValue(), Files.newOutputStream(folder.resolve(trace.getKey())))) {
                out.write(keys.getBytes(UTF_8));
            }
        }
        Files.writeString(folder.resolve("bad.txt"), "1\n2\nthree\n");
        Files.writeString(folder.resolve("pool.properties"), "reclaimer=kswapd\n");
        Path classes = Lab.copyClass(Gated.class, folder.resolve("plugin"));
        Path services = Files.createDirectories(classes.resolve("META-INF/services"));
        Files.writeString(services.resolve(PolicyProvider.class.getName()), Gated.class.getName());
        ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "cf", folder + "/gated.jar", "-C", classes.toString(), ".");
        master = lab.master();
    }

    @AfterAll
    static void endEveryProcess() throws IOException {
        lab.close();
    }

    private static void startTheWorkers() throws Exception {
        if (workers.isEmpty()) {
            workers = List.of(lab.worker(master), lab.worker(master));
            for (Jvm worker : workers) {
                worker.runUntil(() -> worker.err().contains("Successfully registered with master"));
            }
        }
    }

    /** The executors that stand at the gate. */
    private static List<ProcessHandle> waiting() throws IOException {
        try (Stream<Path> files = Files.list(lab.gate())) {
            return files.flatMap(file ->
                            ProcessHandle.of(Long.parseLong(file.getFileName().toString())).stream())
                    .toList();
        }
    }

    private static void openTheGate() throws IOException {
        Files.move(lab.gate(), folder.resolve("gate-" + lab.started().size()));
    }

    @Test
    @Order(1)
    void aClusterThatCannotWorkEndsInOneClearMessage() throws Exception {
        try (var deaf = new Socket()) {
            deaf.bind(new InetSocketAddress(Lab.LOOPBACK, 0));
            Jvm unanswered = lab.driver("spark://" + Lab.LOOPBACK + ":" + deaf.getLocalPort(), 1, "replay a.gz");
            Jvm misspelt = lab.driver("sparc://host", 1, "replay a.gz");
            Jvm unserved = lab.driver(master, 1, "replay a.gz");

            assertEnded(unanswered.finish(), 4, "cannot reach Spark's master");
            assertEnded(misspelt.finish(), 2, "expected spark://HOST:PORT");
            assertEnded(unserved.finish(), 4, "gave no executor within 1 s");
        }
    }

    private static void assertEnded(Finished finished, int exitCode, String message) {
        assertThat(finished.messages()).singleElement().asString().contains(message);
        assertThat(finished.exitCode()).isEqualTo(exitCode);
    }

    @Test
    @Order(2)
    void throughSparkSubmitABadTraceFailsItsOwnRowsAsItDoesLocally() throws Exception {
        startTheWorkers();
        String line = "replay bad.txt a.gz missing.txt --frames 10%" + OPTIONS;
        Jvm submitted = lab.submit(master, AMPLE_SECONDS, line + " --out report");
        Finished local = lab.local(line).finish();
        Finished spark = submitted.finish();

        assertThat(local.out()).contains("\"gated\"", "\"kswapd\"", "bad.txt: line 3", "missing.txt: no such file");
        assertThat(spark.out()).as(spark.err()).isEqualTo(local.out());
        assertThat(spark.exitCode()).isEqualTo(local.exitCode()).isEqualTo(2);
        assertThat(spark.messages()).containsAll(local.messages()).noneMatch(text -> text.contains(" INFO "));
        assertThat(folder.resolve("report/index.html")).content(UTF_8).contains("a.gz");
    }

    @Test
    @Order(3)
    void aScreeningTriesTheSameSettingsWithTheSameOutcomes() throws Exception {
        startTheWorkers();
        String line = "tune a.gz --frames 60 --reclaim lpet --threads 2 --store-latency 5us,60us --minutes 1440 --out ";

        List<String> local = screening(lab.local(line + "here"), "here");
        List<String> spark = screening(lab.driver(master, AMPLE_SECONDS, line + "there"), "there");

        assertThat(spark).hasSizeGreaterThan(40).isEqualTo(local);
    }

    /** Each setting and its outcome, from the journal. It ends the tuning where the live runs begin. */
    private static List<String> screening(Jvm tuning, String out) throws Exception {
        Path journal = folder.resolve(out).resolve("tune.journal");
        tuning.runUntil(() -> Files.exists(journal) && Files.readString(journal).contains("length of a live run"));
        tuning.kill();
        return Files.readAllLines(journal).stream()
                .filter(step -> step.startsWith("virtual "))
                .map(step -> step.split("\t"))
                .map(fields -> fields[0] + ": " + fields[2])
                .toList();
    }

    @Test
    @Order(4)
    void aSignalEndsTheJobAndItsExecutors() throws Exception {
        startTheWorkers();
        Files.createDirectory(lab.gate());
        try {
            Jvm driver = lab.driver(master, AMPLE_SECONDS, SWEEP);
            driver.runUntil(() -> !waiting().isEmpty());

            driver.process().toHandle().destroy();

            Finished stopped = driver.finish();
            assertThat(stopped.err()).doesNotContain("\tat ", "Exception");
            assertThat(stopped.out()).isEmpty();
            waiting().forEach(executor -> executor.onExit().join());
        } finally {
            openTheGate();
        }
    }

    @Test
    @Order(5)
    void aSweepGivesTheLocalCountsThoughAWorkerIsKilledInMidRun() throws Exception {
        startTheWorkers();
        Files.createDirectory(lab.gate());
        Jvm driver = lab.driver(master, AMPLE_SECONDS, SWEEP);
        Finished local = lab.local(SWEEP).finish();
        driver.runUntil(() -> waiting().size() == 2);
        assertOnlyLoopbackIsOpen(driver);
        Jvm victim = workers.getFirst();
        assertThat(victim.process().descendants()).containsAnyElementsOf(waiting());

        victim.kill();
        driver.runUntil(() -> driver.err().contains("Spark lost executor"));
        openTheGate();

        Finished spark = driver.finish();
        assertThat(local.out().split("\"faults\"")).hasSize(4 * 3 * 3 + 1);
        assertThat(spark.out()).as(spark.err()).isEqualTo(local.out());
        assertEnded(spark, 0, "its unfinished runs start again");
        assertThat(spark.err()).contains("left] ");
    }

    private static void assertOnlyLoopbackIsOpen(Jvm driver) throws IOException {
        if (OS.LINUX.isCurrentOs()) {
            assertThat(Listeners.of(driver.process().pid()))
                    .as("for messages and blocks, and no web page")
                    .hasSize(2);
            List<ProcessHandle> daemons = lab.started().stream()
                    .map(jvm -> jvm.process().toHandle())
                    .filter(ProcessHandle::isAlive)
                    .toList();
            for (ProcessHandle process :
                    Stream.concat(daemons.stream(), waiting().stream()).toList()) {
                assertThat(Listeners.of(process.pid())).isNotEmpty().allMatch(at -> at.matches(Listeners.LOOPBACK));
            }
        }
    }
}
