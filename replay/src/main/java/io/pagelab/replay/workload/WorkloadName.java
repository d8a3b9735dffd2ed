package io.pagelab.replay.workload;

import java.io.Serializable;
import java.nio.file.Path;

/**
 * All that another process needs to open the same workload.
 *
 * @param word as the user wrote it
 * @param folder where a relative path starts
 */
public record WorkloadName(String word, WorkloadOptions options, String folder) implements Serializable {
    /** Relative to this process's working directory. */
    public WorkloadName(String word, WorkloadOptions options) {
        this(word, options, workingDirectory());
    }

    /** Where this process finds the file. The path stays as it was written if it can, since messages quote it. */
    Path locate(Path written) {
        return folder.equals(workingDirectory()) ? written : Path.of(folder).resolve(written);
    }

    private static String workingDirectory() {
        return Path.of("").toAbsolutePath().toString();
    }
}
