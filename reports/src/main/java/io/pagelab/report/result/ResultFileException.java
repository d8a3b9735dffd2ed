package io.pagelab.report.result;

/** A result file that cannot be used. The message names the file, the place and the cause. */
public final class ResultFileException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public ResultFileException(String file, String place, String cause) {
        super(file + ": " + (place.isEmpty() ? "" : place + ": ") + cause);
    }
}
