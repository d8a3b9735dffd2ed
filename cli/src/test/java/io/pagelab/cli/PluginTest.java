package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pagelab.PagePool;
import io.pagelab.config.PoolKeys;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.StoreProvider;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginTest {
    private static final Path EXAMPLE = Path.of("../examples/plugin");
    private static final String REPLAY = "replay zipf:pages=500,accesses=20000,writes=0.3 --frames 50 --json ";
    private static final String BENCH = "bench write --impl pagelab --threads 1 --resident 10 --forks 1 --warmups 0"
            + " --iterations 1 --time 20ms --trace uniform:pages=512,accesses=8192 --json ";

    @TempDir
    static Path shared;

    private static Path example;

    @TempDir
    Path folder;

    /** As docs/plugins.md builds it. */
    @BeforeAll
    static void buildTheExample() throws IOException {
        String classes = shared.resolve("classes").toString();
        List<String> javac = new ArrayList<>(List.of("-Xlint:all,-path", "-Werror", "-proc:none", "-d", classes));
        javac.addAll(List.of("-cp", System.getProperty("java.class.path")));
        try (Stream<Path> sources = Files.list(EXAMPLE.resolve("src/example"))) {
            sources.forEach(source -> javac.add(source.toString()));
        }
        run("javac", javac.toArray(String[]::new));
        example = shared.resolve("my: plug%20in.jar");
        run("jar", "cf", example.toString(), "-C", classes, ".", "-C", EXAMPLE + "/resources", ".");
    }

    @Test
    void theExamplePolicyIsReplayedBesideTheOthersAndKeepsPartOfALoop() throws IOException {
        String loop = "replay loop:pages=100,accesses=20000 --frames 90 --json";
        JsonNode results = succeeded(with(loop, example, example)).get("results");

        assertThat(results.findValuesAsText("policy")).contains("clock", "random", "opt");
        assertThat(row(results, "lru").get("faults").asLong()).isEqualTo(20_000);
        assertThat(row(results, "random").get("faults").asLong())
                .isBetween(row(results, "opt").get("faults").asLong(), 10_000L);
        assertThat(row(results, "random").at("/policyCounters/draws").asLong()).isPositive();
        assertThat(PagePool.policies()).as("after the command").doesNotContain("random");
    }

    @ParameterizedTest
    @CsvSource({"heap, demand", "heap, kswapd", "file, demand"})
    void aSoundStoreChangesNoCount(String store, String reclaimer) throws IOException {
        String line = REPLAY + "--window 200 --reclaim " + reclaimer;

        assertThat(succeeded(with(line + " --store " + store, example)).get("results"))
                .isEqualTo(succeeded(with(line, example)).get("results"));
    }

    @Test
    @Tag("slow")
    void theExampleReachesTheForksOfBench() throws IOException {
        JsonNode rows = succeeded(with(BENCH + "--store heap", example)).get("results");

        assertThat(rows.findValuesAsText("policy")).containsExactly(PoolKeys.DEFAULT_POLICY, "random");
        assertThat(rows)
                .allSatisfy(row -> assertThat(row.get("missRatio").asDouble()).isBetween(0.5, 1.0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Lazy         | the policy never found a victim
            Throws       | ArithmeticException: divided by zero in io.pagelab.cli.BrokenProviders$Throws.reclaim(
            CannotCreate | too few frames for me
            """)
    void aBrokenPolicyIsNamedAndTheOtherResultsAreKept(String provider, String cause) throws IOException {
        Finished finished = with(REPLAY + "--policy mine,clock", declaring(provider));

        assertThat(finished.exitCode()).isEqualTo(4);
        assertThat(finished.err()).contains("mine failed with 50 frames", cause).doesNotContain("\tat ");
        assertThat(finished.json().get("results").findValuesAsText("policy")).containsExactly("clock");
    }

    @ParameterizedTest
    @CsvSource({"belady", "stack-property", "working-set"})
    void theExamplePolicyCanBeStudied(String study) throws IOException {
        String line = "study " + study + " --trace zipf:pages=12,accesses=300 --policy random,lru --json";

        assertThat(succeeded(with(line, example)).get("rows").findValuesAsText("policy"))
                .containsOnly("random", "lru");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            belady         | Throws   | mine | 4 | mine failed with 1 frames: java.lang.ArithmeticException
            stack-property | Throws   | mine | 4 | mine failed with 1 frames: java.lang.ArithmeticException
            stack-property | Lazy     | mine | 4 | the policy never found a victim
            stack-property | NamedLru | lru  | 2 | as does a reference model
            """)
    void aStudyNamesABrokenPolicyAndFindsNothing(
            String study, String provider, String policy, int exitCode, String cause) throws IOException {
        String line = "study " + study + " --trace zipf:pages=12,accesses=300 --policy " + policy;

        Finished finished = with(line, declaring(provider));

        assertThat(finished.exitCode()).as(finished.err()).isEqualTo(exitCode);
        assertThat(finished.err()).contains(cause).doesNotContain("internal error");
        assertThat(finished.out()).isEmpty();
    }

    @Test
    void victimsThatThePoolChoseAreCountedAndNotedAndPrintingSpoilsNoJson() throws Exception {
        ProcessBuilder command = Finished.inOwnJvm(List.of(), (REPLAY + "--policy mine").split(" "));
        command.command().add("--plugin=" + declaring("GivesUpAfterOne"));

        Finished finished = Finished.await(command.start());

        JsonNode json = succeeded(finished);
        assertThat(finished.err()).contains("debugging");
        assertThat(json.at("/results/0/fallbackEvictions").asLong())
                .isEqualTo(json.at("/results/0/faults").asLong() - 50 - 1);
        assertThat(json.at("/notes/0").asText()).contains("mine did not always find a victim");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Stale            | the store mine gave back other bytes than it took
            LosesTheLastByte | in the word at 56
            RefusesOnce      | the store mine refused 1 of its writes
            CannotOpen       | cannot open the store mine: the device is absent
            """)
    void aBrokenStoreFailsEvenOnATraceWithoutWrites(String provider, String cause) throws IOException {
        String writes = provider.equals("Stale") ? "0.3" : "0"; // Only a second write to a slot can be ignored.
        String line = "replay zipf:pages=500,accesses=5000,writes=" + writes + " --frames 50 --policy clock";

        Finished finished = with(line + " --store mine", declaring(provider));

        assertThat(finished.exitCode()).isEqualTo(4);
        assertThat(finished.err()).contains(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Lazy  | --policy mine | the policy never found a victim
            Stale | --store mine  | wrong data
            """)
    @Tag("slow")
    void benchGivesNoScoreToABrokenPlugin(String provider, String flag, String cause) throws IOException {
        Finished finished = with(BENCH + flag, declaring(provider));

        assertThat(finished.exitCode()).isEqualTo(4);
        assertThat(finished.err()).contains(cause);
        assertThat(finished.json().path("results")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CannotConstruct | no licence file
            NeedsAnArgument | a provider is a public class with
            NamedClock      | NamedClock names its policy 'clock', as does a built-in one
            NamedLru        | 'lru', as does a reference model
            NamedWithAComma | 'a,b'; a name is
            """)
    void aProviderThatCannotBeUsedIsBadInput(String provider, String cause) throws IOException {
        assertRefused(cause, declaring(provider));
    }

    @Test
    @Tag("slow")
    void theExampleKeepsItsContracts() throws IOException {
        JsonNode json = succeeded(with("hunt --method contract --seed 1 --json", example));

        assertThat(json.get("checks").findValuesAsText("name"))
                .containsExactly("contract/policy-random", "contract/store-heap");
        assertThat(json.get("passed").asInt()).isEqualTo(2);
        assertThat(json.at("/checks/0/figures/caution").asText()).contains("the pool's own sweep");
    }

    @Test
    void theTortureRunOfAPluginUsesItsPolicy() throws IOException {
        Finished finished = with("hunt torture --seed 1 --minutes 2 --json", declaring("Throws"));

        assertThat(finished.exitCode()).as(finished.err()).isEqualTo(1);
        JsonNode finding = finished.json().at("/findings/0");
        assertThat(finding.get("check").asText()).isEqualTo("torture/policy-mine");
        assertThat(finding.at("/settings/policy").asText()).isEqualTo("mine");
    }

    @Test
    void theHuntFindsAStoreThatLosesWritesAndItsCommandFindsItAgain() throws Exception {
        Path jar = Files.move(declaring("Stale"), folder.resolve("it's $(mine) <b>.jar"));
        Path report = folder.resolve("report");

        Finished finished = with("hunt contract --option clause=last-write --out " + report, jar);

        assertThat(finished.exitCode()).as(finished.err()).isEqualTo(1);
        JsonNode finding = new ObjectMapper()
                .readTree(report.resolve("hunt.json").toFile())
                .at("/findings/0");
        String command = finding.get("command").asText();
        assertThat(finished.out())
                .contains("a page reads as it was last written", "page size = 64", "read page", command);
        assertThat(report.resolve("index.html"))
                .content()
                .contains("&lt;b&gt;.jar")
                .doesNotContain("<b>.jar");

        String words = Finished.await(
                        new ProcessBuilder("sh", "-c", "pagelab() { printf '%s\\n' \"$@\"; }; " + command + " --json")
                                .start())
                .out();
        assertThat(pagelab(words.split("\n")).json().at("/findings/0")).isEqualTo(finding);
    }

    @Test
    void twoJarsThatClashAreBadInput() throws IOException {
        assertRefused("Throws names its policy 'mine', as does", declaring("Lazy"), declaring("Throws"));
        assertRefused("only those of another jar", example, exampleWith(_ -> {}));
    }

    @Test
    void aFileThatIsNoPluginIsBadInput() throws IOException {
        byte[] whole = Files.readAllBytes(example);

        assertRefused("no such file", folder.resolve("absent.jar"));
        assertRefused("not a file", folder);
        assertRefused("not a jar", Files.writeString(folder.resolve("text.jar"), "class Mine {}"));
        assertRefused("not a jar", Files.write(folder.resolve("cut.jar"), Arrays.copyOf(whole, whole.length / 2)));
        assertRefused("no provider in it: it has neither", jar("empty.jar", _ -> {}));
    }

    @Test
    void classesThatCannotBeLoadedAreBadInput() throws IOException {
        String provider = "example/RandomProvider.class";
        String services = "META-INF/services/" + PolicyProvider.class.getName();

        assertRefused("byte-order mark", exampleWith(jar -> Files.writeString(jar.getPath(services), "\uFEFFa.B")));
        assertRefused("example.RandomProvider not found", exampleWith(jar -> Files.delete(jar.getPath(provider))));
        assertRefused("ClassFormatError", exampleWith(jar -> Files.writeString(jar.getPath(provider), "rubbish")));
        assertRefused("example.RandomProvider is compiled for a newer Java", exampleWith(jar -> {
            byte[] bytes = Files.readAllBytes(jar.getPath(provider));
            bytes[7] += 20; // The low byte of the major version.
            Files.write(jar.getPath(provider), bytes);
        }));
    }

    @Test
    void aLibraryUserFindsTheExampleOnTheModulePath() throws Exception {
        Path main = Files.writeString(folder.resolve("Main.java"), """
                void main() {
                    io.pagelab.PagePool.builder().frames(8).policy("random").store("heap").open().close();
                    IO.print(io.pagelab.PagePool.stores().getLast());
                }
                """);
        Path core = Path.of(PagePool.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        String modules = core + File.pathSeparator + Files.copy(example, folder.resolve("example.jar"));
        String launcher =
                Path.of(System.getProperty("java.home"), "bin", "java").toString();

        Finished finished = Finished.await(
                new ProcessBuilder(launcher, "-p", modules, "--add-modules", "ALL-MODULE-PATH", main.toString())
                        .start());

        assertThat(finished.out()).as(finished.err()).isEqualTo("heap");
    }

    private static void assertRefused(String cause, Path... jars) {
        Finished finished = with(REPLAY + "--policy clock", jars);

        assertThat(finished.err())
                .startsWith("pagelab: plugin ")
                .contains(jars[jars.length - 1].getFileName() + ": ", cause)
                .hasLineCount(1);
        assertThat(finished.exitCode()).isEqualTo(2);
        assertThat(PagePool.policies()).doesNotContain("mine", "random");
    }

    private static Finished with(String line, Path... jars) {
        return pagelab(Stream.concat(Stream.of(line.split(" ")), Stream.of(jars).map(jar -> "--plugin=" + jar))
                .toArray(String[]::new));
    }

    private static JsonNode succeeded(Finished finished) throws IOException {
        assertThat(finished.exitCode()).as(finished.err()).isZero();
        return finished.json();
    }

    private static JsonNode row(JsonNode results, String policy) {
        return results.get(results.findValuesAsText("policy").indexOf(policy));
    }

    /** A jar that names one of the {@link BrokenProviders}. */
    private Path declaring(String provider) throws IOException {
        Class<?> type = Stream.of(BrokenProviders.class.getClasses())
                .filter(nested -> nested.getSimpleName().equals(provider))
                .findFirst()
                .orElseThrow();
        Class<?> service = PolicyProvider.class.isAssignableFrom(type) ? PolicyProvider.class : StoreProvider.class;
        return jar(provider + ".jar", jar -> {
            Path services = Files.createDirectories(jar.getPath("META-INF/services"));
            Files.writeString(services.resolve(service.getName()), type.getName());
        });
    }

    private Path exampleWith(IOConsumer<FileSystem> change) throws IOException {
        Path copy =
                Files.copy(example, Files.createTempDirectory(folder, "copy").resolve("changed.jar"));
        return jar(copy.toString(), change);
    }

    private Path jar(String name, IOConsumer<FileSystem> change) throws IOException {
        Path file = folder.resolve(name);
        try (FileSystem jar = FileSystems.newFileSystem(file, Map.of("create", true))) {
            change.accept(jar);
        }
        return file;
    }

    private static void run(String tool, String... arguments) {
        StringWriter said = new StringWriter();
        PrintWriter out = new PrintWriter(said, true);
        int status = ToolProvider.findFirst(tool).orElseThrow().run(out, out, arguments);
        assertThat(status).as(said.toString()).isZero();
    }
}
