package io.pagelab.cli.job;

import io.pagelab.report.result.Part;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.ObjDoubleConsumer;

/** One part of a run, with its settings already checked. */
public interface Job {
    Part part();

    Duration estimate();

    /**
     * Does the work.
     *
     * @param scratch an empty folder, in which the job leaves its part's result file and log
     * @param progress takes what is running and the share done
     */
    Outcome run(Path scratch, ObjDoubleConsumer<String> progress) throws IOException, InterruptedException;
}
