package io.pagelab.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.error.StoreException;
import io.pagelab.memory.NativeMemory;
import io.pagelab.shootdown.Shootdowns;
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

class RecorderTest {
    private static final int MORE_THAN_THE_RING_HOLDS = 200_000;

    private final NativeMemory memory = new NativeMemory();
    private final Spaces space = new Spaces(new Tables(memory, 4, 1), PageTable.MIN_DEPTH, 6, Shootdowns.none());
    private final Mapping mapping = space.home().map(64, 6, null);

    @AfterEach
    void release() {
        memory.close();
    }

    @Test
    void theHitPathIsOffOnlyWhileRecording() {
        var before = new Tlb(space, new Counters(), 1);
        Recorder recorder = start(OutputStream.nullOutputStream(), Duration.ofMinutes(1));
        var during = new Tlb(space, new Counters(), 1);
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
        var diskAnswers = new CompletableFuture<Boolean>();
        var written = new ByteArrayOutputStream() {
            @Override
            public void write(byte[] bytes, int from, int length) {
                diskAnswers.join();
                super.write(bytes, from, length);
            }
        };
        Recorder recorder = start(written, Duration.ofMillis(50));

        accessOften(recorder);
        assertThat(admitsHits(new Tlb(space, new Counters(), 1))).isTrue();
        diskAnswers.complete(true);

        assertThatThrownBy(recorder::close).isInstanceOf(StoreException.class).hasMessageContaining("stood still");
        assertThat(written.toString().contains("# end")).isFalse();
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
        return new Recorder(space, "app.trace", () -> 0, waitLimit).start(() -> out, 64);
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
