package io.pagelab.space;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link AnonVma anon_vmas} under which a region's frames may be shared: its ancestors', and its own. A child's chain
 * starts with the whole of its parent's, so a frame can name its anon_vma by depth alone. Any thread may call any method.
 */
public final class Chain {
    private final Mapping region;
    private final List<AnonVma> links;
    private final AnonVma own;

    private Chain(Mapping region, List<AnonVma> links, AnonVma own) {
        this.region = region;
        this.links = List.copyOf(links);
        this.own = own;
        own.owned = true;
        links.forEach(link -> link.link(region));
    }

    /** For a region that is about to be forked for the first time. */
    static Chain start(Mapping region) {
        var root = new AnonVma(null, 0);
        return new Chain(region, List.of(root), root);
    }

    /** Taking over the anon_vma of a closed ancestor keeps a long line of forks from growing the chain. */
    Chain forkFor(Mapping child) {
        own.family.lock();
        try {
            List<AnonVma> inherited = new ArrayList<>(links);
            AnonVma childsOwn =
                    links.stream().filter(AnonVma::isReusable).findFirst().orElse(null);
            if (childsOwn == null) {
                childsOwn = new AnonVma(own, links.size());
                inherited.add(childsOwn);
            }
            return new Chain(child, inherited, childsOwn);
        } finally {
            own.family.unlock();
        }
    }

    /** Once the region has no page left. */
    void unlink() {
        own.family.lock();
        try {
            own.owned = false;
            links.forEach(link -> link.unlink(region));
        } finally {
            own.family.unlock();
        }
    }

    public int ownDepth() {
        return own.depth;
    }

    /** Null if the chain is not that long, which only a caller that holds no frame can meet. */
    public @Nullable AnonVma at(int depth) {
        return depth < links.size() ? links.get(depth) : null;
    }

    public List<AnonVma> links() {
        return links;
    }
}
