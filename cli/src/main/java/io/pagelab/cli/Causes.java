package io.pagelab.cli;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.study.StudyFailedException;
import io.pagelab.report.result.ResultFileException;
import io.pagelab.stress.StressFailure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;

/** Puts what went wrong into one line. */
final class Causes {
    private Causes() {}

    /** Whether the user's input is at fault. A trace that only needs a larger heap is not. */
    static boolean isBadInput(Throwable error) {
        return error instanceof ResultFileException
                || (error instanceof BadInputException && !(error.getCause() instanceof OutOfMemoryError));
    }

    static String describe(Throwable error) {
        return switch (error) {
            case BadInputException bad when bad.getCause() instanceof OutOfMemoryError memory -> describe(memory);
            case OutOfMemoryError _ ->
                "out of memory (" + error.getMessage() + "); allow more, as in PAGELAB_JAVA_OPTS=-Xmx8g";
            case UncheckedIOException unchecked -> describe(unchecked);
            // These carry only the name of the file.
            case AccessDeniedException denied -> denied.getFile() + ": permission denied";
            case NoSuchFileException missing -> missing.getFile() + ": no such file or folder";
            case FileAlreadyExistsException existing -> existing.getFile() + ": a file is in the way";
            case BadInputException _,
                    IOException _,
                    ResultFileException _,
                    RunFailedException _,
                    StressFailure _,
                    StudyFailedException _ -> String.valueOf(error.getMessage());
            default ->
                "internal error: " + error
                        + Arrays.stream(error.getStackTrace())
                                .findFirst()
                                .map(frame -> " in " + frame)
                                .orElse("");
        };
    }

    private static String describe(UncheckedIOException error) {
        IOException cause = error.getCause();
        return cause != null && cause.toString().equals(error.getMessage())
                ? describe(cause)
                : String.valueOf(error.getMessage());
    }
}
