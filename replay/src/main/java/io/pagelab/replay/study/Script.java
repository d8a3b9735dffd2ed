package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.text;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.trace.AccessCursor;
import io.pagelab.replay.workload.PageSample;
import io.pagelab.replay.workload.Workload;
import java.util.BitSet;
import java.util.List;

/** The start of a workload, held in memory so that a run can go round it for as long as it lasts. Immutable. */
final class Script {
    private static final int MOST_ACCESSES = 1_000_000;

    private static final int FEWEST_FRAMES = 16;
    private static final int MOST_FRAMES = 1 << 24;

    private final String name;
    private final PageSample sample;
    private final BitSet writes = new BitSet();

    Script(Workload workload) {
        name = workload.name();
        sample = workload.sample(MOST_ACCESSES);
        try (AccessCursor cursor = workload.open()) {
            for (int index = 0; index < length() && cursor.next(); index++) {
                writes.set(index, cursor.isWrite());
            }
        }
    }

    static Script of(StudyRequest request, String standard) {
        Workload workload = request.subjectOr(standard).workload();
        request.progress().accept("reading " + workload.name(), 0);
        return new Script(workload);
    }

    int length() {
        return sample.pages().length;
    }

    int pages() {
        return sample.distinctPages();
    }

    int page(long access) {
        return sample.pages()[(int) (access % length())];
    }

    boolean isWrite(long access) {
        return writes.get((int) (access % length()));
    }

    /** The pool sizes that the request names, ascending; or else the standard ones, raised to the least that works. */
    List<Integer> sizes(StudyRequest request, String... standard) {
        List<Long> sizes = request.framesOr(standard).of(pages());
        for (long frames : sizes) {
            if (!request.frames().isEmpty() && (frames < FEWEST_FRAMES || frames > MOST_FRAMES)) {
                throw new BadInputException(
                        text("this study takes from %d to %d frames, not %d", FEWEST_FRAMES, MOST_FRAMES, frames));
            }
        }
        return sizes.stream()
                .map(frames -> Math.clamp(frames, FEWEST_FRAMES, MOST_FRAMES))
                .distinct()
                .toList();
    }

    int size(StudyRequest request, String standard) {
        List<Integer> sizes = sizes(request, standard);
        if (sizes.size() > 1) {
            throw new BadInputException("this study takes one number of frames, not " + sizes.size());
        }
        return sizes.getFirst();
    }

    String describe() {
        return text(
                "%s (%s%,d accesses to %s)",
                name, length() == MOST_ACCESSES ? "its first " : "", length(), Words.counted(pages(), "page"));
    }
}
