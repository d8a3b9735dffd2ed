package example;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.PagePool;
import java.io.File;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each example as scripts/example does: on the module path, with nothing but core beside it. */
@Tag("slow")
class MainsTest {
    @TempDir
    Path temporary;

    @Test
    void btreeOutgrowsItsPoolTenfoldAndIsReadBack() throws Exception {
        assertThat(run("btree"))
                .containsPattern("The file is [1-9]\\d times the pool")
                .contains("11111 -> 123454321")
                .containsSubsequence("999 -> 998001", "1000 -> 1000000", "1001 -> 1002001");
    }

    @Test
    void snapshotSumsRight() throws Exception {
        assertThat(run("snapshot").lines()).contains("Wrong sums with a fork: 0");
    }

    @Test
    void policyFindsThePluginWhichKeepsMostOfTheLoop() throws Exception {
        assertThat(run("policy")).contains("fifo: 20000 faults").containsPattern("random: \\d{4} faults");
    }

    private String run(String example) throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String modules = homeOf(PagePool.class) + File.pathSeparator + homeOf(RandomProvider.class);
        String main = "example/example." + example + ".Main";
        Process process = new ProcessBuilder(
                        java, "-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + temporary, "-p", modules, "-m", main)
                .redirectErrorStream(true)
                .start();
        String output = process.inputReader().readAllAsString();

        assertThat(process.waitFor()).as(output).isZero();
        assertThat(temporary).isEmptyDirectory();
        return output;
    }

    private static Path homeOf(Class<?> type) throws Exception {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
