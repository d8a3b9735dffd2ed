package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.error.PageBusyException;
import io.pagelab.memory.Patience;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.space.Volatility;
import java.util.List;
import java.util.Optional;

/**
 * One fork, for any one thread. The child is the parent at one moment: first new writers are shut out and those under way
 * are waited for, and only then is any page shared. Reads and eviction go on throughout.
 */
final class Fork {
    private final AccessParts pool;
    private final Regions regions;
    private final Space parent;
    private final Stillness stillness;

    Fork(AccessParts pool, Regions regions, Space parent) {
        this.pool = pool;
        this.regions = regions;
        this.parent = parent;
        this.stillness = new Stillness(pool, parent);
    }

    /** If this throws, there is no child and the parent's contents are as they were. */
    Space run() {
        try {
            while (true) {
                stillness.letWaitingWritersPass();
                Optional<Space> child = parent.excludingChanges(this::tryOnce);
                if (child.isPresent()) {
                    return child.get();
                }
                stillness.awaitNextChance();
            }
        } catch (IllegalStateException failure) {
            if (pool.spaces().isClosed()) {
                pool.spaces().requireOpen(); // The close took the memory away, which the JDK puts in its own words.
            }
            throw failure;
        }
    }

    /** The regions are mapped first, since a file's may have to wait for a flush, and writers need not. */
    private Optional<Space> tryOnce() {
        parent.requireOpen();
        pool.mappers().prepareForFork();
        // A purge takes pages from under whoever maps them, so a copy of a purgeable region would be worthless.
        List<Mapping> inherited = parent.mappings().stream()
                .filter(mapping -> mapping.isMapped() && mapping.volatility() == Volatility.NEVER)
                .toList();
        Space child = pool.spaces().newSpace();
        try {
            new Quotas(pool).inherit(parent, child);
            List<Mapping> copies =
                    inherited.stream().map(mapping -> mapInto(child, mapping)).toList();
            if (trySharePages(inherited, copies)) {
                return Optional.of(child);
            }
        } catch (RuntimeException | Error failure) {
            try {
                abandon(child);
            } catch (RuntimeException next) {
                failure.addSuppressed(next);
            }
            throw failure;
        }
        abandon(child);
        return Optional.empty();
    }

    private Mapping mapInto(Space child, Mapping mapping) {
        Mapping copy = mapping.backing() == null && mapping.window() == null
                ? child.map(mapping.place(), mapping.size(), mapping.pageShift(), null, null)
                : regions.mapWindow(child, mapping.place(), mapping, 0, mapping.size(), mapping.isPrivate());
        copy.inheritFrom(mapping);
        return copy;
    }

    private boolean trySharePages(List<Mapping> inherited, List<Mapping> copies) {
        try {
            if (!stillness.tryReach(
                    inherited.stream().filter(Mapping::isPrivate).toList())) {
                return false;
            }
            for (int index = 0; index < inherited.size(); index++) {
                if (inherited.get(index).isPrivate()) {
                    try (var sharing = new PageSharing(pool, inherited.get(index), copies.get(index))) {
                        sharing.run();
                    }
                }
            }
            return true;
        } finally {
            parent.admit(Space.Writers.ALL);
        }
    }

    /** A policy that fails for one region must not keep the others, or the child, from being freed. */
    private void abandon(Space child) {
        List<RuntimeException> policyFailures = child.mappings().stream()
                .flatMap(mapping -> discard(mapping).stream())
                .toList();
        regions.close(child);
        if (!policyFailures.isEmpty()) {
            throw policyFailures.getFirst();
        }
    }

    /**
     * Nobody else knows the child, so nobody could free it later. Neither the latch limit nor a close that may yet fail
     * ends this, and no user pins a shared frame. Returns what went wrong after the region was gone.
     */
    private Optional<RuntimeException> discard(Mapping mapping) {
        Patience patience = Patience.unlimited();
        while (true) {
            try {
                regions.unmap(mapping, false);
                return Optional.empty();
            } catch (PageBusyException | IllegalStateException cutShort) {
                if (mapping.isGone()) {
                    return Optional.of(cutShort);
                }
                patience.giveWay();
            }
        }
    }
}
