package io.pagelab.hunt.torture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.store.FileAccess;
import io.pagelab.store.FileStore;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
    @Test
    void aFailedSyncLosesAWriteEvenThoughTheNextSucceeds(@TempDir Path folder) throws IOException {
        var page = new Page("the page", new Ink(0, 0));
        var weather = new Weather(Set.of(Fault.FAILED_SYNC), new Tally());
        try (var disk = new Disk(FileStore.scratch(folder, 256, FileAccess.CHANNEL), weather, List.of(page), 256)) {
            long version;
            do {
                disk.checkDurable(List.of(page.floors()));
                version = page.body().begin();
                disk.write(0, PageTest.imageOf(page, version).asByteBuffer());
                page.body().endOverwrite(version, Result.DONE);
            } while (syncs(disk));
            assertThat(bodyOn(disk, page)).isEqualTo(version);

            weather.clear();
            disk.sync();

            assertThat(bodyOn(disk, page)).isEqualTo(version - 1);
            assertThatThrownBy(() -> disk.checkDurable(List.of(page.floors())))
                    .isInstanceOfSatisfying(Violation.class, found -> {
                        assertThat(found.invariant()).isEqualTo(Invariant.DURABILITY);
                        assertThat(found.events()).anyMatch(event -> event.contains("a failed sync loses"));
                    });
        }
    }

    private static boolean syncs(Disk disk) {
        try {
            disk.sync();
            return true;
        } catch (IOException injected) {
            return false;
        }
    }

    private static long bodyOn(Disk disk, Page page) throws IOException {
        byte[] bytes = new byte[256];
        disk.read(0, ByteBuffer.wrap(bytes));
        return page.ink().decode(MemorySegment.ofArray(bytes).get(Page.WORD, Page.BODY));
    }
}
