package io.pagelab.report.compare;

import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.format.VerdictJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The shards of one gate, joined. Each was judged at the level of the whole suite, so their rows stand as they are.
 *
 * @param profiles the files that the comparison links to, by name
 */
public record MergedShards(Comparison comparison, Map<String, byte[]> profiles) {
    private static final int MOST_NAMED = 10;

    private record Part(Path file, Comparison comparison, Comparison.Shard shard) {
        static Part read(Path file) {
            Comparison comparison = VerdictJson.read(file);
            Comparison.Shard shard = comparison.shard();
            if (shard == null) {
                throw new ResultFileException(file.toString(), "", "not a shard; those come from gate --shard I/N");
            }
            return new Part(file, comparison, shard);
        }

        ResultFileException refusal(String cause) {
            return new ResultFileException(file.toString(), "shard " + shard.index() + "/" + shard.count(), cause);
        }
    }

    /**
     * Joins every shard of a suite.
     *
     * @param sources at least one: files, folders that hold a verdict.json, or folders of such folders
     * @throws ResultFileException if a shard is absent, repeated, unusable or from another run
     */
    public static MergedShards of(List<Path> sources) throws IOException {
        List<Part> given = new ArrayList<>();
        for (Path source : sources) {
            filesIn(source).forEach(file -> given.add(Part.read(file)));
        }
        Collection<Part> parts = complete(given);
        List<JudgedRow> rows = rowsOf(parts, given.getFirst());

        List<String> warnings = new ArrayList<>();
        List<Comparison.Profile> links = new ArrayList<>();
        Map<String, byte[]> profiles = new LinkedHashMap<>();
        for (Part part : parts) {
            warnings.addAll(part.comparison().warnings());
            for (Comparison.Profile profile : part.comparison().profiles()) {
                Path file = part.file().resolveSibling(profile.fileName());
                String name = "shard" + part.shard().index() + "-" + profile.fileName();
                if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
                    profiles.put(name, Files.readAllBytes(file));
                    links.add(new Comparison.Profile(profile.title(), name));
                } else {
                    warnings.add("The profile " + file + " is gone.");
                }
            }
        }
        Comparison first = parts.stream()
                .map(Part::comparison)
                .filter(comparison -> !comparison.rows().isEmpty())
                .findFirst()
                .orElseThrow(() -> given.getFirst().refusal("the whole suite has no row"));
        List<String> distinct = warnings.stream().distinct().toList();
        List<String> failures = parts.stream()
                .flatMap(part -> part.comparison().failures().stream()
                        .map(failure -> "Shard " + part.shard().index() + ": " + failure))
                .toList();
        return new MergedShards(
                new Comparison(
                        first.baseline(), first.candidate(), rows, distinct, failures, first.method(), null, links),
                profiles);
    }

    private static List<Path> filesIn(Path source) throws IOException {
        if (!Files.isDirectory(source)) {
            return List.of(source);
        }
        if (Files.exists(source.resolve(VerdictJson.FILE_NAME))) {
            return List.of(source.resolve(VerdictJson.FILE_NAME));
        }
        try (Stream<Path> folders = Files.list(source)) {
            List<Path> files = folders.map(folder -> folder.resolve(VerdictJson.FILE_NAME))
                    .filter(Files::exists)
                    .sorted()
                    .toList();
            if (files.isEmpty()) {
                throw new ResultFileException(
                        source.toString(), "", "no " + VerdictJson.FILE_NAME + " in it or in its folders");
            }
            return files;
        }
    }

    /** Returns the parts in the order of their numbers. */
    private static Collection<Part> complete(List<Part> given) {
        Part first = given.getFirst();
        Comparison.Shard expected = first.shard();
        SortedMap<Integer, Part> parts = new TreeMap<>();
        for (Part part : given) {
            Comparison.Shard shard = part.shard();
            if (shard.count() != expected.count()
                    || !shard.suiteId().equals(expected.suiteId())
                    || !Set.copyOf(shard.suite()).equals(Set.copyOf(expected.suite()))) {
                throw part.refusal("from another run than " + first.file()
                        + ": the sides, the benchmarks, the settings or the number of shards differ");
            }
            Part earlier = parts.put(shard.index(), part);
            if (earlier != null) {
                throw part.refusal("given twice, also as " + earlier.file());
            }
        }
        if (parts.size() < expected.count()) {
            throw first.refusal("the run is incomplete, and lacks shard "
                    + IntStream.rangeClosed(1, expected.count())
                            .filter(index -> !parts.containsKey(index))
                            .limit(MOST_NAMED)
                            .mapToObj(index -> index + "/" + expected.count())
                            .collect(Collectors.joining(", ")));
        }
        return parts.values();
    }

    /** Returns the rows in the order of the suite. */
    private static List<JudgedRow> rowsOf(Collection<Part> parts, Part first) {
        Set<RowKey> suite = Set.copyOf(first.shard().suite());
        Map<RowKey, JudgedRow> judged = new HashMap<>();
        for (Part part : parts) {
            for (JudgedRow row : part.comparison().rows()) {
                if (!suite.contains(row.key())) {
                    throw part.refusal(row.key().label() + " is not a row of the suite");
                }
                if (judged.put(row.key(), row) != null) {
                    throw part.refusal(row.key().label() + " is judged twice");
                }
            }
        }
        List<JudgedRow> rows = new ArrayList<>();
        for (RowKey key : first.shard().suite()) {
            JudgedRow row = judged.get(key);
            if (row == null) {
                throw first.refusal("no shard of its run judged " + key.label());
            }
            rows.add(row);
        }
        return rows;
    }
}
