package io.pagelab.replay.child;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScratchFolderTest {
    /** Leaves one folder open, and asks for another when the shutdown has begun. */
    static final class Careless {
        private Careless() {}

        static void main() throws IOException, InterruptedException {
            var early = new ScratchFolder("early", _ -> System.out.println("its users were ended"));
            Files.createFile(early.path().resolve("file"));
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                try {
                    new ScratchFolder("late", _ -> {}).path();
                } catch (IOException | InterruptedException e) {
                    System.out.println(e.getMessage());
                }
            }));
        }
    }

    @Test
    void aShutdownLeavesNoFolderEvenIfOneIsMadeMeanwhile(@TempDir Path temporary) throws Exception {
        Process jvm = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Djava.io.tmpdir=" + temporary,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Careless.class.getName())
                .redirectErrorStream(true)
                .start();

        assertThat(jvm.inputReader().lines()).contains("its users were ended", "the run was stopped");
        assertThat(jvm.waitFor()).isZero();
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void itsUsersAreEndedOnceAndBeforeItGoes() throws Exception {
        List<Boolean> wasThere = new ArrayList<>();
        var folder = new ScratchFolder("test", path -> wasThere.add(Files.exists(path)));
        Path path = folder.path();

        folder.close();
        folder.close();

        assertThat(wasThere).containsExactly(true);
        assertThat(path).doesNotExist();
        assertThatThrownBy(folder::path).isInstanceOf(InterruptedException.class);
    }
}
