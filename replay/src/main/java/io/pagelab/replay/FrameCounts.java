package io.pagelab.replay;

import java.util.List;

/** A {@code --frames} list, checked before the trace is read and turned into counts afterwards. */
public final class FrameCounts {
    private final List<FrameSpec> sizes;

    private FrameCounts(List<FrameSpec> sizes) {
        this.sizes = sizes;
    }

    /** Takes what {@link Replay.Builder#frames} takes. */
    public static FrameCounts parse(List<String> words, int pageSize) {
        return new FrameCounts(
                words.stream().map(word -> FrameSpec.parse(word, pageSize)).toList());
    }

    public boolean isEmpty() {
        return sizes.isEmpty();
    }

    /** Ascending, each count once. */
    public List<Long> of(int distinctPages) {
        return sizes.stream()
                .map(size -> size.frames(distinctPages))
                .distinct()
                .sorted()
                .toList();
    }
}
