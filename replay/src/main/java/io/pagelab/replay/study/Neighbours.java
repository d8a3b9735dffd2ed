package io.pagelab.replay.study;

import java.util.List;
import java.util.stream.LongStream;

/** Chooses sizes for a search that compares n frames with n + 1. Each list ascends, and has each size once. */
final class Neighbours {
    private Neighbours() {}

    /** Each of these ascending sizes, and the next. */
    static List<Long> of(List<Long> sizes) {
        return withNext(sizes.stream().mapToLong(Long::longValue));
    }

    /** Every size up to {@code pages} if there are at most {@code most}, and otherwise evenly spaced pairs. */
    static List<Long> spread(int pages, long most) {
        long pairs = most / 2;
        return withNext(
                pages <= most
                        ? LongStream.range(1, Math.max(2, pages))
                        : LongStream.range(0, pairs).map(pair -> (2 * pair + 1) * pages / (2 * pairs)));
    }

    /** Whether no other size could fault differently. */
    static boolean areAll(List<Long> sizes, int pages) {
        return sizes.size() >= pages && sizes.get(pages - 1) == pages;
    }

    private static List<Long> withNext(LongStream sizes) {
        return sizes.flatMap(frames -> LongStream.of(frames, frames + 1))
                .distinct()
                .boxed()
                .toList();
    }
}
