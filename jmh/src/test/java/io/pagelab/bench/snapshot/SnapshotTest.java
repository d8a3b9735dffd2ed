package io.pagelab.bench.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class SnapshotTest {
    @Test
    void theCommandDividesEachTimeByTheForks() throws Exception {
        List<String> table = ForkRatio.measure("-p mebibytes=1 -f 0 -wi 0 -i 1 -r 20ms -v SILENT".split(" "));

        assertThat(table).hasSize(4);
        assertThat(table.get(1)).matches("1 +fork .* 1\\.0");
        assertThat(table.subList(2, 4)).allMatch(line -> line.matches("1 +(pool|raw)Copy .* ms/op +\\d+\\.\\d"));
    }

    @Test
    void aCopiedPageFailsTheRun() {
        var benchmark = new Snapshot();
        benchmark.mebibytes = 1;
        var pooled = new Snapshot.Pooled();
        pooled.fill(benchmark);
        try {
            benchmark.fork(pooled);
            pooled.handle.putLong(pooled.region, 0, 0);

            assertThatIllegalStateException().isThrownBy(pooled::checkAndClose).withMessage("the fork copied a page");
        } finally {
            pooled.close();
        }
    }

    @Test
    void aBadSizeIsRefusedBeforeAnyRun() {
        assertThatThrownBy(() -> ForkRatio.measure("-p", "mebibytes=0")).hasMessageContaining("not 0");
    }
}
