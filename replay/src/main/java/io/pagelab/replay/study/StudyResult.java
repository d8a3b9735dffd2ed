package io.pagelab.replay.study;

import java.util.List;

/**
 * What a study measured, and what follows from it.
 *
 * @param method what was run on what, in a sentence or two
 * @param rows every measurement, each a flat record of the same kind
 * @param summary flat records too, few enough to read as a table; a component named {@code somethingPercent} is one
 */
public record StudyResult(
        String method,
        List<? extends Record> rows,
        List<? extends Record> summary,
        List<Figure> figures,
        List<Conclusion> findings) {

    /**
     * One answer, worked out from the rows.
     *
     * @param conclusive false if the workload or the effort was too small to settle the question
     */
    public record Conclusion(String topic, boolean conclusive, String text) {}
}
