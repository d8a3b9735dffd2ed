package io.pagelab.hunt.torture;

import io.pagelab.Region;
import java.util.List;
import java.util.stream.IntStream;

/** A region, with the oracles of its pages. Shared mappings of a file have the same oracles. Any thread may use it. */
final class View {
    enum Life {
        OPEN,
        /** From the start of the first try to close it. */
        CLOSING,
        CLOSED
    }

    private final String name;
    private final Region region;
    private final List<Page> pages;
    private final int stride;
    private final boolean reachesFile;
    private final Rights rights;
    private volatile Life life = Life.OPEN;

    /** Every {@code stride}-th page of the region is used, so that a few pages can span many page tables. */
    View(String name, Region region, List<Page> pages, int stride, boolean reachesFile) {
        this.name = name;
        this.region = region;
        this.pages = List.copyOf(pages);
        this.stride = stride;
        this.reachesFile = reachesFile;
        this.rights = new Rights(pages.size());
    }

    static List<Page> newPages(String kind, int serial, int count) {
        return IntStream.range(0, count)
                .mapToObj(index -> new Page("page " + index + " of " + kind + " #" + serial, new Ink(serial, index)))
                .toList();
    }

    Region region() {
        return region;
    }

    List<Page> pages() {
        return pages;
    }

    Page page(int index) {
        return pages.get(index);
    }

    int count() {
        return pages.size();
    }

    int stride() {
        return stride;
    }

    boolean reachesFile() {
        return reachesFile;
    }

    Rights rights() {
        return rights;
    }

    int pageSize() {
        return region.pageSize();
    }

    long number(int index) {
        return (long) index * stride;
    }

    long offset(int index) {
        return number(index) * pageSize();
    }

    boolean hasNeighbour(int index) {
        return stride == 1 && index + 1 < count();
    }

    Life life() {
        return life;
    }

    void setLife(Life next) {
        life = next;
    }

    @Override
    public String toString() {
        return name;
    }
}
