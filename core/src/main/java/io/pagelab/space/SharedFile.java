package io.pagelab.space;

/**
 * A file that has more than one mapping. Its pages belong to the first, the <em>source</em>; the entries of the others
 * are aliases of the source's. Any thread may read; changes need control of the source.
 */
public final class SharedFile {
    /** What part of the file a further mapping shows, and whether its writes stay its own. */
    public record Window(SharedFile file, long firstPage, boolean isPrivate) {}

    private final Mapping source;
    private final Mapping pages;
    private volatile IntervalTree mappings = IntervalTree.EMPTY;

    SharedFile(Mapping source) {
        this.source = source;
        this.pages = source.unrestrictedView();
    }

    public Mapping source() {
        return source;
    }

    /** The source's pages, reachable whatever its user has since protected, unmapped or closed. */
    public Mapping pages() {
        return pages;
    }

    /** All but the source. */
    public IntervalTree mappings() {
        return mappings;
    }

    /** Whether the source is closed, and just one other mapping is left. */
    public boolean hasOneUser() {
        return source.isHidden() && mappings.size() == 1;
    }

    public void add(Mapping mapping, long firstPage) {
        mappings = mappings.with(mapping, firstPage);
    }

    public void remove(Mapping mapping) {
        mappings = mappings.without(mapping);
    }

    /** Makes the source an ordinary region again if it is alone, and says whether it was. */
    public boolean retireIfUnused() {
        if (mappings.size() > 0) {
            return false;
        }
        pages.revoke(true); // A fault of a mapping that has just closed may still be on its way.
        source.stopSharing();
        return true;
    }
}
