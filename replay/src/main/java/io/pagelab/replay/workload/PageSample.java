package io.pagelab.replay.workload;

/** The start of a workload as an array, drawn before a benchmark starts timing. */
public final class PageSample {
    private final int[] pages;
    private final int distinctPages;

    PageSample(PageSequence sequence) {
        pages = new int[Math.toIntExact(sequence.accesses())];
        distinctPages = sequence.distinctPages();
        int filled = 0;
        for (int index = 0; index < sequence.batchCount(); index++) {
            for (int access : sequence.batch(index)) {
                pages[filled++] = PageSequence.page(access);
            }
        }
    }

    /** The page of each access, never empty. This is the sample's own array, not a copy. */
    public int[] pages() {
        return pages;
    }

    /** Each page from 0 to this count less one occurs in the sample. They keep the order of the source's keys. */
    public int distinctPages() {
        return distinctPages;
    }
}
