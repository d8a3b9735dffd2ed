package io.pagelab.cachelib;

/** Scales one worker's batches, so that its neediest class gets the largest. */
record BatchSizes(int min, int max) {
    int of(int want, int largestWant) {
        return want == 0 ? 0 : Math.min(want, Math.max(min, (int) ((long) max * want / largestWant)));
    }
}
