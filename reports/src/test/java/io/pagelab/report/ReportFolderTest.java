package io.pagelab.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.pagelab.report.result.Part;
import io.pagelab.report.result.RunRecord.PartRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportFolderTest {
    @TempDir
    Path folder;

    @Test
    void anEarlierRunNeverShowsInALaterReport() throws IOException {
        ReportFolder.open(folder).write(Samples.naming("earlier-name"));
        String replay = Samples.replay(Samples.faults("later-name", "clock", 10, 600));

        ReportFolder.open(folder)
                .write(Samples.report(
                        Map.of(Part.REPLAY, replay),
                        new PartRecord(Part.REPLAY, List.of(), List.of()),
                        new PartRecord(Part.BENCHMARKS, List.of("A fork died."), List.of())));

        assertThat(Files.readString(folder.resolve("index.html")))
                .contains("later-name", "Benchmarks failed", "A fork died.")
                .doesNotContain("earlier-name");
        assertThat(folder.resolve("replay.json")).hasContent(replay);
        assertThat(folder.resolve("run.json")).content().contains("\"formatVersion\" : 1", "\"cores\"", "A fork died.");
        // stress.json stays, because this run was not asked for it.
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder("index.html", "replay.json", "run.json", "stress.json");
    }

    @Test
    void aFailedWriteLeavesTheEarlierReportWhole() throws IOException {
        ReportFolder reports = ReportFolder.open(folder);
        reports.write(Samples.naming("earlier-name"));
        // The page is written last, so the other drafts are already on disk when this one fails.
        Files.createDirectory(
                folder.resolve(".index.html." + ProcessHandle.current().pid() + ".tmp"));

        assertThatIOException().isThrownBy(() -> reports.write(Samples.naming("later-name")));

        assertThat(folder.toFile().listFiles())
                .hasSize(5)
                .allSatisfy(file -> assertThat(Files.readString(file.toPath())).contains("earlier-name"));
    }

    @Test
    void anUnusableFolderIsRefusedWhenOpened() throws IOException {
        Path file = Files.createFile(folder.resolve("file"));
        Files.createDirectory(folder.resolve("jmh.json"));

        assertThatIOException().isThrownBy(() -> ReportFolder.open(file)).withMessageContaining("not a folder");
        assertThatIOException().isThrownBy(() -> ReportFolder.open(folder)).withMessageContaining("jmh.json");
    }

    @Test
    void namedFilesAreWrittenAllOrNotAtAll() throws IOException {
        ReportFolder reports = ReportFolder.open(folder.resolve("out"));
        reports.write(Map.of("kept.txt", new byte[] {1}));

        assertThatIOException()
                .isThrownBy(() -> reports.write(Map.of("kept.txt", new byte[] {2}, "../outside", new byte[0])))
                .withMessageContaining("not a plain file name");

        assertThat(folder.resolve("out/kept.txt")).hasBinaryContent(new byte[] {1});
        assertThat(folder.toFile().list()).containsExactly("out");
    }
}
