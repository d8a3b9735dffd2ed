package io.pagelab.report.result;

/** A result file that cannot be used. The message names the file, the place and the cause. */
public final class ResultFileException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean isUsers;

    /** For a file that the user named. */
    public ResultFileException(String file, String place, String cause) {
        this(file + ": " + (place.isEmpty() ? "" : place + ": ") + cause, true);
    }

    private ResultFileException(String message, boolean isUsers) {
        super(message);
        this.isUsers = isUsers;
    }

    /** Whether the user's input is at fault, and not the run that has just written the file. */
    public boolean isUsers() {
        return isUsers;
    }

    ResultFileException ofOwnRun() {
        return new ResultFileException(String.valueOf(getMessage()), false);
    }
}
