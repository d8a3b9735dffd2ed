package io.pagelab.report.result;

import java.util.List;

/** Reads a replay.json that the user names. */
public final class ReplayFile {
    private ReplayFile() {}

    /** Returns its rows, or throws a {@link ResultFileException}. */
    public static List<FaultCount> read(TextFile file) {
        return FaultCount.allIn(Json.parse(file));
    }
}
