package io.pagelab.cli;

import io.pagelab.report.compare.MergedShards;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "merge",
        description = "Join the shards of a gate into one verdict.",
        footer = "  pagelab merge shard-1 shard-2 shard-3 --out verdict")
final class MergeCommand extends DocumentCommand {
    @Parameters(
            paramLabel = "DIR_OR_FILE",
            arity = "1..*",
            description = "The verdict.json of each gate --shard I/N, its folder, or a folder of such folders.")
    private List<Path> shards = List.of();

    @Option(names = "--strict", description = VerdictArguments.STRICT)
    private boolean strict;

    @Override
    Answer answer(PrintWriter err) throws IOException {
        MergedShards merged = MergedShards.of(shards);
        return VerdictArguments.answer(merged.comparison(), merged.profiles(), strict);
    }
}
