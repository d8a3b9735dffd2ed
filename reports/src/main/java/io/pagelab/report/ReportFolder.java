package io.pagelab.report;

import io.pagelab.report.html.HtmlPage;
import io.pagelab.report.result.Json;
import io.pagelab.report.result.Part;
import io.pagelab.report.result.RunRecord;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Report;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The folder that a report goes into. Nothing is ever read from it, so no earlier run can show in a page. */
public final class ReportFolder {
    private static final String PAGE = "index.html";

    private final Path folder;

    private ReportFolder(Path folder) {
        this.folder = folder;
    }

    /** Creates the folder if need be and tries it, so that a bad one is known before the work starts. */
    public static ReportFolder open(Path folder) throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new FileSystemException(folder.toString(), null, "it is a file, not a folder");
        }
        Files.createDirectories(folder);
        Files.delete(Files.createTempFile(folder, ".pagelab", null));
        Stream<String> results = Arrays.stream(Part.values()).flatMap(ReportFolder::filesOf);
        ReportFolder opened = new ReportFolder(folder);
        for (String name :
                Stream.concat(results, Stream.of(PAGE, RunRecord.FILE_NAME)).toList()) {
            opened.checkName(name);
        }
        return opened;
    }

    public Path page() {
        return folder.resolve(PAGE);
    }

    /** Writes the result files and the page. The older file of a part that ran but gave no result is removed. */
    public void write(Report report) throws IOException {
        Map<String, byte[]> files = new LinkedHashMap<>(report.results().files());
        files.put(RunRecord.FILE_NAME, (Json.write(report.run()) + "\n").getBytes(StandardCharsets.UTF_8));
        files.put(PAGE, HtmlPage.render(report).getBytes(StandardCharsets.UTF_8));
        replace(
                files,
                report.run().parts().stream()
                        .flatMap(part -> filesOf(part.part()))
                        .filter(name -> !files.containsKey(name))
                        .toList());
    }

    /** Writes the document as the page, and the named files beside it. */
    public void write(Document document, Map<String, byte[]> beside) throws IOException {
        Map<String, byte[]> files = new LinkedHashMap<>(beside);
        files.put(PAGE, HtmlPage.render(document).getBytes(StandardCharsets.UTF_8));
        write(files);
    }

    /** Writes files by their plain names. Other files in the folder stay. */
    public void write(Map<String, byte[]> files) throws IOException {
        replace(files, List.of());
    }

    /** All files are on disk before the first takes its name, so a full disk leaves an earlier report whole. */
    private void replace(Map<String, byte[]> files, List<String> outdated) throws IOException {
        for (String name : files.keySet()) {
            checkName(name);
        }
        try {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                try (FileOutputStream out =
                        new FileOutputStream(draftOf(file.getKey()).toFile())) {
                    out.write(file.getValue());
                    out.getFD().sync();
                }
            }
            for (String name : outdated) {
                Files.deleteIfExists(folder.resolve(name));
            }
            for (String name : files.keySet()) {
                Files.move(draftOf(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            }
        } finally {
            for (String name : files.keySet()) {
                Files.deleteIfExists(draftOf(name));
            }
        }
    }

    private void checkName(String name) throws FileSystemException {
        Path file = folder.resolve(name);
        if (!name.equals(String.valueOf(file.getFileName()))) {
            throw new FileSystemException(name, null, "not a plain file name");
        }
        if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileSystemException(file.toString(), null, "a folder has this file's name");
        }
    }

    private static Stream<String> filesOf(Part part) {
        return Stream.of(part.fileName(), part.logName());
    }

    private Path draftOf(String name) {
        return folder.resolve("." + name + "." + ProcessHandle.current().pid() + ".tmp");
    }
}
