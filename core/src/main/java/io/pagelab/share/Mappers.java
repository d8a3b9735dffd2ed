package io.pagelab.share;

import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Memory;
import io.pagelab.space.AnonVma;
import io.pagelab.space.Chain;
import io.pagelab.space.IntervalTree;
import io.pagelab.space.Mapping;
import io.pagelab.space.SharedFile;
import io.pagelab.space.Spaces;
import io.pagelab.spi.Policy;
import io.pagelab.store.SharedSlots;
import io.pagelab.store.Swap;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.Gather;
import org.jspecify.annotations.Nullable;

/**
 * The reverse map: every entry that maps a frame. {@link FrameOwners} always names one of them. The rest are found from
 * its region, through an anon_vma or a file's tree, and each is confirmed by a look at the entry.
 *
 * <p>Whoever changes a frame's mappers holds its lock, which keeps the others still (EvictVersusCopyStress). An alias is
 * the exception: it comes under a pin, and its own region may drop it at any time. Any thread may call any method.
 */
public final class Mappers {
    private static final long NO_ALIAS = Entry.evicted(Swap.NO_SLOT, Policy.NO_SHADOW);

    /** Sees an entry that mapped the frame a moment ago. */
    public interface Visitor {
        void visit(Mapping mapping, long page, long entryId, long entry);
    }

    private final FrameOwners owners;
    private final Spaces spaces;
    private final Entries entries;
    private final SharedSlots slots;
    private final MapCounts counts;

    /** Set before a frame is first shared, and read under that frame's lock. Until then, eviction looks nothing up. */
    private volatile boolean anyAliases;

    public Mappers(Memory memory, Frames frames, Spaces spaces, SharedSlots slots) {
        this.owners = frames.owners();
        this.spaces = spaces;
        this.entries = spaces.entries();
        this.slots = slots;
        this.counts = new MapCounts(memory, frames.count());
    }

    public void prepareForFork() {
        counts.allocate();
    }

    public void prepareForAliases() {
        anyAliases = true;
    }

    /** The entries that map an anonymous frame; 1 for a file's. A hint, unless the caller holds the frame. */
    public int count(int frame) {
        return counts.count(frame);
    }

    public boolean isShared(int frame) {
        return count(frame) > 1;
    }

    /** Whether any entry but the owner's may map the frame, for a caller that holds it. */
    public boolean mayHaveOthers(int frame) {
        return isShared(frame) || fileOf(frame) != null;
    }

    /** For a fork that has locked the frames that {@code chosen} has a bit for, and gives a child an entry for each. */
    public void join(int[] frames, long chosen, Chain parents) {
        counts.add(frames, chosen, parents.ownDepth());
    }

    /** For the holder of a shared frame's lock, who has just taken it out of the entry {@code entryId}. */
    public void leave(int frame, long entryId) {
        if (owners.entryId(frame) == entryId) {
            forEachSharer(
                    frame,
                    (heir, page, heirsId, _) -> owners.bind(frame, heir.id(), page, heirsId, owners.slot(frame)));
        }
        counts.remove(frame);
    }

    /** Call it while the eviction of a locked frame to {@code slot} can still be undone: {@link #evict} must not fail. */
    public void prepareToEvict(int frame, int slot) {
        if (isShared(frame)) {
            slots.prepareToShare(slot);
        }
    }

    /** Unmaps a locked frame everywhere. Each anonymous mapper gets {@code evicted}, and a share of its slot. */
    public void evict(int frame, long evicted, Gather gather) {
        if (isShared(frame)) {
            // First, or the first mapper could fault the page back and free the slot under the others.
            slots.share(Entry.slot(evicted), count(frame) - 1);
            replaceSharers(frame, evicted, gather);
            counts.clear(frame);
        } else {
            dropAliases(frame, gather);
            replaceOwner(frame, evicted, gather);
        }
    }

    /** Switches every mapper of the locked frame {@code from} to {@code entry}, whose frame is locked and bound. */
    public void move(int from, long entry, Gather gather) {
        if (isShared(from)) {
            replaceSharers(from, Entry.shared(entry), gather);
            counts.move(from, Entry.frame(entry));
        } else {
            dropAliases(from, gather); // They come back by a fault that reads nothing.
            replaceOwner(from, entry, gather);
        }
    }

    /** Changes the entry that {@link FrameOwners} names, for a caller that holds the frame. */
    public void replaceOwner(int frame, long entry, Gather gather) {
        // Looked up first, because a region with no resident page may be gone at any moment.
        Mapping owner = gather.isOn() ? spaces.findMapping(owners.region(frame)) : null;
        entries.setRelease(owners.entryId(frame), entry);
        if (owner != null) {
            gather.unmapped(owner, owners.page(frame));
        }
    }

    /** Takes a locked frame of a file out of every mapping but the source. */
    public void dropAliases(int frame, Gather gather) {
        SharedFile file = fileOf(frame);
        if (file != null) {
            // A CAS, since the alias's region may empty the entry and give its table back.
            search(file.mappings(), frame, (mapping, page, entryId, entry) -> {
                entries.compareAndSet(entryId, entry, NO_ALIAS);
                gather.unmapped(mapping, page);
            });
        }
    }

    /** Visits the mappers of a shared anonymous frame. A caller that does not hold it may miss some. */
    public void forEachSharer(int frame, Visitor visitor) {
        Mapping owner = spaces.findMapping(owners.region(frame));
        Chain chain = owner == null ? null : owner.chain();
        AnonVma anonVma = chain == null ? null : chain.at(counts.depth(frame));
        if (anonVma != null) {
            search(anonVma.regions(), frame, visitor);
        }
    }

    private void replaceSharers(int frame, long entry, Gather gather) {
        forEachSharer(frame, (mapping, page, entryId, _) -> {
            entries.setRelease(entryId, entry);
            gather.unmapped(mapping, page);
        });
    }

    private @Nullable SharedFile fileOf(int frame) {
        Mapping owner = anyAliases ? spaces.findMapping(owners.region(frame)) : null;
        return owner == null ? null : owner.sharedFile();
    }

    /** A leaf may be reused under the search, but not for an entry of a frame that the caller has locked. */
    private void search(IntervalTree regions, int frame, Visitor visitor) {
        regions.forEachCovering(owners.page(frame), (mapping, page) -> {
            long leaf = mapping.space().pageTable().findLeaf(mapping.firstPage() + page);
            if (leaf != Entry.EMPTY) {
                long entryId = Tables.entryId(Entry.table(leaf), Tables.indexOf(page));
                long entry = entries.get(entryId);
                if (Entry.maps(entry, frame)) {
                    visitor.visit(mapping, page, entryId, entry);
                }
            }
        });
    }
}
