package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.evict.Policies;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import io.pagelab.space.SharedFile;
import io.pagelab.space.Spaces;
import io.pagelab.store.Backing;
import java.util.ArrayList;
import java.util.List;

/**
 * Takes regions, or parts of them, out of use, and frees their pages. The caller has control of the region. Control of a
 * file's source is taken after that of its other mappings, never before.
 */
final class Unmapper {
    private final AccessParts pool;
    private final Spaces spaces;
    private final Policies policies;

    Unmapper(AccessParts pool, Policies policies) {
        this.pool = pool;
        this.spaces = pool.spaces();
        this.policies = policies;
    }

    /**
     * Removes a region, and closes its store unless other mappings need it. If a pin is not released or a page cannot be
     * saved, this throws, and with {@code save} the region stays mapped. Unmapping twice, or after the pool has closed,
     * does nothing.
     */
    void unmap(Mapping mapping, boolean save) {
        if (mapping.isGone() || mapping.isHidden() || spaces.isClosed()) {
            return;
        }
        SharedFile.Window window = mapping.window();
        // So that a mapping which finds that it is the last of its file still is when it leaves.
        Regions.underControl(window == null ? mapping : window.file().source(), () -> takeDown(mapping, save));
    }

    /** Makes a hole. The pages of a file stay in memory, to be flushed or evicted like any others. */
    void unmap(Mapping mapping, long from, long to) {
        mapping.setRights(from, to, Rights.UNMAPPED);
        if (mapping.backing() == null) {
            List<Throwable> policyFailures = new ArrayList<>();
            try (var walk = new RegionWalk(pool, mapping, from, to, spaces::requireOpen)) {
                walk.dropPagesInUse(frame -> tellPolicy(frame, policyFailures));
            }
            report(mapping, policyFailures);
        }
    }

    /** Flushes the file that the region's writes go to, if any. */
    void save(Mapping mapping) {
        SharedFile.Window window = mapping.window();
        Mapping owner =
                window == null || window.isPrivate() ? mapping : window.file().source();
        Regions.underControl(owner, () -> RegionWalk.run(pool, owner, spaces::requireOpen, RegionWalk::flush));
    }

    static void closeStore(Mapping mapping) {
        Backing backing = mapping.backing();
        if (backing != null) {
            backing.close();
        }
    }

    private void takeDown(Mapping mapping, boolean save) {
        boolean saved = save && mapping.isMapped();
        if (saved) {
            revokeAndSave(mapping);
        }
        if (mapping.sharedFile() != null) {
            mapping.hide();
        } else if (saved) {
            release(mapping);
        } else {
            discard(mapping);
        }
    }

    private void revokeAndSave(Mapping mapping) {
        mapping.revoke(false);
        boolean saved = false;
        try {
            awaitHolders(mapping);
            save(mapping);
            saved = true;
        } finally {
            if (!saved) {
                mapping.restore();
            }
        }
    }

    private void discard(Mapping mapping) {
        mapping.revoke(true);
        awaitHolders(mapping);
        release(mapping);
    }

    /**
     * Waits for the frames that are about to be freed. A pin on a file's page may have come through any of its mappings,
     * so only the last waits for those. A flush still waits for every writer.
     */
    private void awaitHolders(Mapping mapping) {
        if (mapping.sharedFile() == null) {
            RegionWalk.run(pool, mapping, spaces::requireOpen, RegionWalk::awaitHolders);
        }
        SharedFile.Window window = mapping.window();
        if (window != null && window.file().hasOneUser()) {
            RegionWalk.run(pool, window.file().source(), spaces::requireOpen, RegionWalk::awaitHolders);
        }
    }

    private void release(Mapping mapping) {
        List<Throwable> policyFailures = new ArrayList<>();
        RegionWalk.run(pool, mapping, () -> {}, walk -> walk.dropPages(frame -> tellPolicy(frame, policyFailures)));
        mapping.space().remove(mapping);
        pool.rules().volatilityChanged(mapping);
        closeStore(mapping);
        SharedFile.Window window = mapping.window();
        if (window != null) {
            leave(window.file(), mapping);
        }
        report(mapping, policyFailures);
    }

    /** Each mapping that was closed has saved its own writes, so the last to leave has only to free the pages. */
    private void leave(SharedFile file, Mapping mapping) {
        file.remove(mapping);
        if (file.retireIfUnused() && file.source().isHidden() && !spaces.isClosed()) {
            discard(file.source());
        }
    }

    /** A region that is half dropped cannot be put back, so a policy's failure must wait until all of it is. */
    private void tellPolicy(int frame, List<Throwable> failures) {
        try {
            policies.unmapped(frame);
        } catch (RuntimeException | Error failure) {
            if (failures.isEmpty()) {
                failures.add(failure);
            }
        }
    }

    private static void report(Mapping mapping, List<Throwable> policyFailures) {
        if (!policyFailures.isEmpty()) {
            throw new IllegalStateException(mapping + " is unmapped, but the policy failed", policyFailures.getFirst());
        }
    }
}
