package io.pagelab.replay.study;

import java.util.Set;

/**
 * One experiment. The same request always gives the same result, unless the study is live, which is to say that it
 * takes a {@link Setting#TIME}. {@link Studies} lists them all.
 */
interface Study {
    String name();

    /** What it answers, in one line. */
    String question();

    /** What a request may set besides the seed. Each has a default with which the study takes under a minute. */
    Set<Setting> settings();

    StudyResult run(StudyRequest request);
}
