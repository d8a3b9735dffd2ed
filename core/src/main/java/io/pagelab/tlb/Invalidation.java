package io.pagelab.tlb;

/** What a TLB does about a request. */
enum Invalidation {
    NOTHING,
    PAGE_BY_PAGE,
    WHOLE_TAG;

    /** Linux's {@code tlb_single_page_flush_ceiling}. */
    static final int MOST_SINGLE_PAGES = 33;

    /**
     * A range is enough only if its request is all that the TLB has missed.
     *
     * @param seen the generation that the TLB has reached
     * @param request the generation that the request gave the space
     * @param current the space's generation now
     */
    static Invalidation of(long seen, long request, long current, long pages) {
        if (request <= seen) {
            return NOTHING;
        }
        return request == seen + 1 && request == current && pages <= MOST_SINGLE_PAGES ? PAGE_BY_PAGE : WHOLE_TAG;
    }
}
