package io.pagelab.replay.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pagelab.replay.Accesses;
import io.pagelab.replay.Accesses.Access;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;

/** A test that saves traces and reads them back. */
abstract class TraceFolder {
    static final WorkloadOptions DEFAULT = WorkloadOptions.DEFAULT;
    static final WorkloadOptions ALLOW_TRUNCATED = DEFAULT.withTrace(new TraceOptions(null, null, null, null, true));

    @TempDir
    Path folder;

    List<Access> accesses(byte[] content) {
        return accesses(content, DEFAULT);
    }

    List<Access> accesses(byte[] content, WorkloadOptions options) {
        try {
            return Accesses.of(
                    Workload.of(Files.write(folder.resolve("trace"), content).toString(), options));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The accesses as text such as "a B a": a letter for each key as it first appears, in capitals for a write. */
    String pattern(byte[] content, WorkloadOptions options) {
        Map<Long, Integer> arrivals = new HashMap<>();
        return String.join(
                " ",
                accesses(content, options).stream()
                        .map(access -> Character.toString((access.write() ? 'A' : 'a')
                                + arrivals.computeIfAbsent(access.page(), _ -> arrivals.size())))
                        .toList());
    }

    String complaint(byte[] content) {
        return complaint(content, DEFAULT);
    }

    /** The message, less the file's name with which it must start. */
    String complaint(byte[] content, WorkloadOptions options) {
        String prefix = folder.resolve("trace") + ": ";
        BadInputException error = catchThrowableOfType(BadInputException.class, () -> accesses(content, options));
        assertThat(error).hasMessageStartingWith(prefix);
        return error.getMessage().substring(prefix.length());
    }
}
