package io.pagelab.replay;

import io.pagelab.replay.trace.AccessCursor;
import io.pagelab.replay.workload.Workload;
import java.util.ArrayList;
import java.util.List;

/** A workload as a list that a test can compare. */
public final class Accesses {
    public record Access(long page, boolean write) {}

    private Accesses() {}

    public static List<Access> of(Workload workload) {
        List<Access> accesses = new ArrayList<>();
        try (AccessCursor cursor = workload.open()) {
            while (cursor.next()) {
                accesses.add(new Access(cursor.page(), cursor.isWrite()));
            }
        }
        return accesses;
    }

    public static Access read(long page) {
        return new Access(page, false);
    }

    public static Access write(long page) {
        return new Access(page, true);
    }
}
