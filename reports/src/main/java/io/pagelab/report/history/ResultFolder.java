package io.pagelab.report.history;

import io.pagelab.report.jmh.JmhFile;
import io.pagelab.report.jmh.JmhRow;
import io.pagelab.report.result.Part;
import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.result.RunRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;

/** Finds and reads the results in a folder, and tells a stray file from a damaged result. */
final class ResultFolder {
    private static final int MAX_RESULTS = 5000;
    private static final int MAX_SCORES = 500_000;

    /** Of two files with one name, the earlier extension is read. The empty one is for a bare name. */
    private static final List<String> EXTENSIONS = List.of("json", "csv", "scsv", "txt", "text", "log", "out", "");

    private static final Set<String> OUR_OTHER_FILES =
            Set.of(HistoryJson.FILE_NAME, RunRecord.FILE_NAME, Part.REPLAY.fileName(), Part.STRESS.fileName());

    private final Path folder;
    private final Map<String, Result> results = new LinkedHashMap<>();
    private final Map<Path, ResultFileException> unreadable = new LinkedHashMap<>();
    private final List<String> skipped = new ArrayList<>();
    private int scores;

    private ResultFolder(Path folder) {
        this.folder = folder;
    }

    static ResultFolder read(Path folder, ObjDoubleConsumer<String> progress) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw refusal(folder, Files.exists(folder) ? "is a file, not a folder of results" : "no such folder");
        }
        ResultFolder read = new ResultFolder(folder);
        List<Path> entries = entriesOf(folder);
        for (int index = 0; index < entries.size(); index++) {
            progress.accept("reading " + entries.get(index).getFileName(), (double) index / entries.size());
            read.add(entries.get(index));
        }
        read.sortOutTheUnreadable();
        if (read.results.isEmpty()) {
            throw refusal(folder, "holds no JMH result, neither as a file nor in a sub-folder");
        }
        return read;
    }

    /** At least one, in no particular order. */
    List<Result> results() {
        return List.copyOf(results.values());
    }

    /** The names of the entries that gave no result. */
    List<String> skipped() {
        return skipped.stream().sorted().toList();
    }

    private void add(Path entry) throws IOException {
        boolean isFolder = Files.isDirectory(entry);
        String name = isFolder ? nameOf(entry) : stemOf(entry);
        Optional<Path> file = isFolder ? resultIn(entry) : Optional.of(entry).filter(ResultFolder::mayBeResult);
        if (file.isEmpty() || results.containsKey(name) || isAlias(entry)) {
            skipped.add(nameOf(entry));
            return;
        }
        try {
            List<JmhRow> rows = JmhFile.read(file.get()).stream()
                    .map(ResultFolder::withoutRawData)
                    .toList();
            results.put(name, new Result(name, file.get(), rows));
            scores += rows.size();
        } catch (ResultFileException e) {
            unreadable.put(file.get(), e);
        }
        if (results.size() > MAX_RESULTS || scores > MAX_SCORES) {
            throw refusal(
                    folder,
                    "holds more than the limit of " + MAX_RESULTS + " results or " + MAX_SCORES
                            + " scores; move the oldest away");
        }
    }

    /** A file that is named like the results is a damaged one of them, and must not pass for a stray. */
    private void sortOutTheUnreadable() {
        Set<String> usedExtensions = new HashSet<>(Set.of("json"));
        results.values().forEach(result -> usedExtensions.add(extensionOf(result.file())));
        unreadable.forEach((file, error) -> {
            Path place = folder.relativize(file);
            boolean isNumbered = place.toString().chars().anyMatch(Character::isDigit);
            boolean isReadme = stemOf(file).equalsIgnoreCase("readme");
            if (!isReadme && (isNumbered || results.isEmpty() || usedExtensions.contains(extensionOf(file)))) {
                throw error;
            }
            skipped.add(place.toString());
        });
    }

    /** A link such as "latest" would count its result twice. */
    private boolean isAlias(Path entry) throws IOException {
        return Files.isSymbolicLink(entry)
                && Files.exists(entry)
                && entry.toRealPath().startsWith(folder.toRealPath());
    }

    private static Optional<Path> resultIn(Path subFolder) throws IOException {
        Path ours = subFolder.resolve(Part.BENCHMARKS.fileName());
        if (Files.exists(ours)) {
            return Optional.of(ours);
        }
        List<Path> files =
                entriesOf(subFolder).stream().filter(ResultFolder::mayBeResult).toList();
        if (files.size() > 1 && extensionOf(files.get(0)).equals(extensionOf(files.get(1)))) {
            throw refusal(
                    subFolder,
                    "both " + nameOf(files.get(0)) + " and " + nameOf(files.get(1))
                            + " could be its result; keep one, or name it " + nameOf(ours));
        }
        return files.stream().findFirst();
    }

    /** A link that leads nowhere is a result that got lost. A pipe would block its reader. */
    private static boolean mayBeResult(Path file) {
        return (Files.isRegularFile(file) || !Files.exists(file))
                && EXTENSIONS.contains(extensionOf(file))
                && !OUR_OTHER_FILES.contains(nameOf(file));
    }

    private static List<Path> entriesOf(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> !nameOf(entry).startsWith("."))
                    .sorted(Comparator.comparingInt((Path entry) -> EXTENSIONS.indexOf(extensionOf(entry)))
                            .thenComparing(Comparator.naturalOrder()))
                    .toList();
        }
    }

    private static JmhRow withoutRawData(JmhRow row) {
        return new JmhRow(row.key(), row.summary(), List.of(), row.bytesPerOp(), row.iterationSeconds(), row.setup());
    }

    private static String nameOf(Path entry) {
        return String.valueOf(entry.getFileName());
    }

    private static String stemOf(Path file) {
        return nameOf(file).replaceFirst("\\.[A-Za-z]+$", "");
    }

    private static String extensionOf(Path file) {
        return nameOf(file).substring(stemOf(file).length()).replace(".", "").toLowerCase(Locale.ROOT);
    }

    private static ResultFileException refusal(Path place, String cause) {
        return new ResultFileException(place.toString(), "", cause);
    }
}
