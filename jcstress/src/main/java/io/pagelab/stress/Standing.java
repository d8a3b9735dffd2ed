package io.pagelab.stress;

import java.io.Serializable;
import java.util.List;

/**
 * Where a run stands. The verdicts are those that would hold if it ended now.
 *
 * @param oldestRunning the place in the schedule of the first fork that has not ended
 */
record Standing(String running, int oldestRunning, int forksDone, int forks, List<Verdict> verdicts)
        implements Serializable {}
