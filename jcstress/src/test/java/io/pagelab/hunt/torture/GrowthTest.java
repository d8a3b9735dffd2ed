package io.pagelab.hunt.torture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GrowthTest {
    @TempDir
    Path folder;

    private final List<AutoCloseable> leaked = new ArrayList<>();

    @AfterEach
    void release() throws Exception {
        for (AutoCloseable resource : leaked) {
            resource.close();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"HEAP_AFTER_GC", "MAPPED_SCRATCH_FILES", "THREADS", "FILE_DESCRIPTORS"})
    void aLeakIsAFinding(Resource resource) throws IOException {
        var growth = new Growth(folder, Set.of(resource));
        sample(growth, Growth.WINDOW);
        leak(resource);
        sample(growth, Growth.WINDOW - 1);

        assertThatThrownBy(growth::sample)
                .isInstanceOf(Violation.class)
                .hasMessageStartingWith(resource.label() + " grew");
    }

    @Test
    void aSpikeIsNot() throws Exception {
        var growth = new Growth(folder, Set.of(Resource.MAPPED_SCRATCH_FILES));
        sample(growth, Growth.WINDOW + 1);
        leak(Resource.MAPPED_SCRATCH_FILES);
        sample(growth, Growth.WINDOW - 1);
        leaked.removeLast().close();
        growth.sample();

        assertThat(growth.figures()).containsEntry("mapped scratch files", "0 at first, 0 at last");
    }

    private static void sample(Growth growth, int times) throws IOException {
        for (int time = 0; time < times; time++) {
            growth.sample();
        }
    }

    /** Far more than the slack, since other tests' leftovers may go meanwhile. */
    private void leak(Resource resource) throws IOException {
        Path file = Files.createTempFile(folder, "leak", "");
        switch (resource) {
            case HEAP_AFTER_GC -> {
                List<long[]> ballast = new ArrayList<>(List.of(new long[12 << 20]));
                leaked.add(ballast::clear);
            }
            case THREADS -> {
                var gate = new Semaphore(0);
                IntStream.range(0, 50).forEach(_ -> Thread.ofPlatform().daemon().start(gate::acquireUninterruptibly));
                leaked.add(() -> gate.release(50));
            }
            case FILE_DESCRIPTORS -> {
                for (int count = 0; count < 100 + resource.slack(0); count++) {
                    leaked.add(FileChannel.open(file));
                }
            }
            default -> {
                try (var channel = FileChannel.open(Files.write(file, new byte[1]))) {
                    var arena = Arena.ofConfined();
                    leaked.add(arena);
                    channel.map(FileChannel.MapMode.READ_ONLY, 0, 1, arena);
                }
            }
        }
    }
}
