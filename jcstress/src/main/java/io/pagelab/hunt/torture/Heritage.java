package io.pagelab.hunt.torture;

import io.pagelab.AddressSpace;
import io.pagelab.Region;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What a view was like before a fork, from which the child's oracles follow. For the forking thread. */
final class Heritage {
    private final View parent;
    private final List<Page.Floors> floors;
    private final int[] stamps;

    Heritage(View parent) {
        this.parent = parent;
        this.floors = parent.pages().stream().map(Page::floors).toList();
        this.stamps =
                IntStream.range(0, parent.count()).map(parent.rights()::stamp).toArray();
    }

    /** Empty if the parent was closed before the fork could copy it. */
    Optional<View> viewIn(AddressSpace child, String forkName) {
        Optional<Region> region = child.regionAt(parent.region().address());
        if (region.isEmpty() && parent.life() == View.Life.OPEN) {
            throw new Violation(Invariant.RIGHTS, forkName + " lacks " + parent);
        }
        return region.map(copy -> viewOf(copy, forkName));
    }

    private View viewOf(Region region, String forkName) {
        List<Page> pages = parent.reachesFile()
                ? parent.pages()
                : IntStream.range(0, parent.count())
                        .mapToObj(index ->
                                parent.page(index).copy("page " + index + " of " + forkName, floors.get(index)))
                        .toList();
        var view = new View(forkName, region, pages, parent.stride(), parent.reachesFile());
        for (int index = 0; index < stamps.length; index++) {
            view.rights().set(index, parent.rights().since(index, stamps[index]));
        }
        return view;
    }
}
