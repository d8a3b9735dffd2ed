package io.pagelab.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.error.StoreException;
import io.pagelab.memory.NativeMemory;
import io.pagelab.shootdown.Shootdowns;
import io.pagelab.shootdown.TlbSettings;
import io.pagelab.space.Mapping;
import io.pagelab.space.Spaces;
import io.pagelab.table.PageTable;
import io.pagelab.table.Tables;
import io.pagelab.tlb.Tlb;
import io.pagelab.worker.Counters;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD) // A close ignores the usual interrupt.
class RecorderTest {
    private static final int MORE_THAN_THE_RING_HOLDS = 200_000;

    private final NativeMemory memory = new NativeMemory();
    private final Spaces space = new Spaces(
            new Tables(memory, 4, 1), PageTable.MIN_DEPTH, 6, new Shootdowns(TlbSettings.DEFAULT, Duration.ZERO));
    private final Mapping mapping = space.home().map(64, 6, null);
    private final CompletableFuture<Boolean> diskAnswers = new CompletableFuture<>();

    @AfterEach
    void release() {
        diskAnswers.complete(true);
        memory.close();
    }

    @Test
    void theHitPathIsOffOnlyWhileRecording() {
        var before = new Tlb(space, new Counters(), 1, null);
        Recorder recorder = start(OutputStream.nullOutputStream(), Duration.ofMinutes(1));
        var during = new Tlb(space, new Counters(), 1, null);
        assertThat(admitsHits(before)).isFalse();
        assertThat(admitsHits(during)).isFalse();

        recorder.close();

        assertThat(admitsHits(before)).isTrue();
        assertThat(admitsHits(during)).isTrue();
    }

    @Test
    void aFullDiskFailsNoAccessEndsTheRecordingAndIsReportedOnceAtClose() {
        Recorder recorder = start(
                new OutputStream() {
                    @Override
                    public void write(int value) throws IOException {
                        throw new IOException("No space left on device");
                    }
                },
                Duration.ofMinutes(10));

        accessOften(recorder);

        assertThatThrownBy(recorder::close)
                .isInstanceOf(StoreException.class)
                .hasMessage("cannot record to app.trace: No space left on device");
        assertThat(space.watcher()).isNull();
        recorder.close();
    }

    @Test
    void aDiskThatHangsHoldsAccessesUpOnlyUntilTheLimitAndLeavesNoEndLine() {
        var written = new ByteArrayOutputStream() {
            @Override
            public void write(byte[] bytes, int from, int length) {
                diskAnswers.join();
                super.write(bytes, from, length);
            }
        };
        Recorder recorder = start(written, Duration.ofMillis(50));

        accessOften(recorder);
        assertThat(admitsHits(new Tlb(space, new Counters(), 1, null))).isTrue();
        diskAnswers.complete(true);

        assertThatThrownBy(recorder::close).isInstanceOf(StoreException.class).hasMessageContaining("stood still");
        assertThat(written.toString().contains("# end")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"write", "close"})
    void closeGivesUpOnADiskThatHangsAndKeepsAnInterrupt(String hangingCall) {
        Recorder recorder = start(
                new OutputStream() {
                    @Override
                    public void write(int value) {
                        hangIn("write");
                    }

                    @Override
                    public void close() {
                        hangIn("close");
                    }

                    private void hangIn(String call) {
                        if (call.equals(hangingCall)) {
                            diskAnswers.join();
                        }
                    }
                },
                Duration.ofMillis(50));
        recorder.accessed(mapping, 0, true);

        Thread.currentThread().interrupt();
        assertThatThrownBy(recorder::close).isInstanceOf(StoreException.class).hasMessageContaining("stood still");

        assertThat(Thread.interrupted()).isTrue();
        assertThat(space.watcher()).isNull();
        recorder.close();
    }

    @Test
    void aFileThatNeverOpensIsGivenUp() {
        var recorder = new Recorder(space, "app.trace", () -> 0, Duration.ofMinutes(1));
        Recorder.Destination hanging = () -> {
            diskAnswers.join();
            return OutputStream.nullOutputStream();
        };

        assertThatThrownBy(() -> recorder.start(hanging, 64, Duration.ofMillis(50)))
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("stood still");
        assertThat(space.watcher()).isNull();
    }

    @Test
    void theLargestPageNumberSurvives() {
        var written = new ByteArrayOutputStream();
        Recorder recorder = start(written, Duration.ofMinutes(1));
        recorder.accessed(mapping, (1L << 45) - 1, true);
        recorder.close();

        assertThat(written.toString()).contains("\nw 0 35184372088831 0\n");
    }

    private Recorder start(OutputStream out, Duration waitLimit) {
        return new Recorder(space, "app.trace", () -> 0, waitLimit).start(() -> out, 64, Duration.ofMinutes(5));
    }

    private void accessOften(Recorder recorder) {
        for (int i = 0; i < MORE_THAN_THE_RING_HOLDS; i++) {
            recorder.accessed(mapping, 0, false);
        }
    }

    private boolean admitsHits(Tlb tlb) {
        tlb.catchUp(mapping);
        return tlb.admitsHit();
    }
}
