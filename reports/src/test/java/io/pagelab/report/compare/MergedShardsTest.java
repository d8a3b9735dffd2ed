package io.pagelab.report.compare;

import static io.pagelab.report.compare.Bench.json;
import static io.pagelab.report.compare.Bench.nanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.report.ReportFolder;
import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Comparison.Profile;
import io.pagelab.report.verdict.Comparison.Shard;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.format.VerdictFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MergedShardsTest {
    private static final Comparison WHOLE = Bench.compare(
            json(nanos("a", 10).allocating(8), nanos("b", 10), nanos("gone", 10)),
            json(nanos("a", 10).allocating(8), nanos("b", 20), nanos("added", 10)));
    private static final List<RowKey> SUITE =
            WHOLE.rows().stream().map(JudgedRow::key).toList();

    @TempDir
    Path folder;

    private Path shard(int index, int count, int... rows) throws IOException {
        return write(new Shard(index, count, "id", SUITE), List.of(), rows);
    }

    private Path write(Shard shard, List<Profile> profiles, int... rows) throws IOException {
        Comparison part = new Comparison(
                WHOLE.baseline(),
                WHOLE.candidate(),
                Arrays.stream(rows).mapToObj(WHOLE.rows()::get).toList(),
                WHOLE.warnings(),
                WHOLE.failures(),
                WHOLE.method(),
                shard,
                profiles);
        Path out = Files.createTempDirectory(folder, "shard");
        ReportFolder.open(out).write(VerdictFiles.of(part, false));
        return out;
    }

    private static void assertRefused(String cause, Path... shards) {
        assertThatThrownBy(() -> MergedShards.of(List.of(shards)))
                .isInstanceOf(ResultFileException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void theShardsGiveTheWholeAgainInAnyOrderAndWithAnEmptyOne() throws IOException {
        List<Path> shards = List.of(shard(3, 3), shard(2, 3, 1, 3).resolve("verdict.json"), shard(1, 3, 0, 2));

        assertThat(MergedShards.of(shards).comparison()).isEqualTo(WHOLE);
        assertThat(MergedShards.of(List.of(folder)).comparison()).isEqualTo(WHOLE);
    }

    @Test
    void anIncompleteSetIsRefused() throws IOException {
        assertRefused("no verdict.json", folder);
        assertRefused("lacks shard 2/3, 3/3", shard(1, 3, 0, 1, 2, 3));
        assertRefused("no shard of its run judged org.acme.Parser.b", shard(1, 2, 0, 2), shard(2, 2, 3));
    }

    @Test
    void whatComesTwiceIsRefused() throws IOException {
        assertRefused("given twice", shard(1, 2, 0, 1), shard(1, 2, 2, 3));
        assertRefused("judged twice", shard(1, 2, 0, 1), shard(2, 2, 1, 2, 3));
    }

    @Test
    void aForeignShardIsRefused() throws IOException {
        Path first = shard(1, 2, 0, 1);

        assertRefused("another run", first, shard(2, 3, 2, 3));
        assertRefused("another run", first, write(new Shard(2, 2, "other", SUITE), List.of(), 2, 3));
        assertRefused("another run", first, write(new Shard(2, 2, "id", SUITE.subList(0, 3)), List.of(), 2));
        assertRefused("not a shard", first, write(null, List.of(), 2, 3));
        assertRefused("not a row of the suite", write(new Shard(1, 1, "id", SUITE.subList(0, 1)), List.of(), 0, 1));
    }

    @Test
    void aNewerOrEditedFileIsRefused() throws IOException {
        Path file = shard(1, 1, 0, 1, 2, 3).resolve("verdict.json");
        String text = Files.readString(file);

        assertRefused("newer pagelab", Files.writeString(file, text.replace("Version\" : 1", "Version\" : 2")));
        assertRefused(
                "rows[1].verdict",
                Files.writeString(file, text.replace("Verdict\" : \"regressed", "Verdict\" : \"new")));
    }

    @Test
    void profilesComeAlongButOnlyFromTheShardsFolder() throws IOException {
        Shard only = new Shard(1, 1, "id", SUITE);
        Path shard = write(only, List.of(new Profile("b", "b.html")), 0, 1, 2, 3);
        Files.writeString(shard.resolve("b.html"), "flames");

        MergedShards merged = MergedShards.of(List.of(shard));

        assertThat(merged.comparison().profiles()).containsExactly(new Profile("b", "shard1-b.html"));
        assertThat(merged.profiles().get("shard1-b.html")).asString().isEqualTo("flames");
        assertRefused("plain file name", write(only, List.of(new Profile("b", "../b.html")), 0, 1, 2, 3));
    }
}
