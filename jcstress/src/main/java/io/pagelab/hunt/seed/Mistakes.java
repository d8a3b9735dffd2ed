package io.pagelab.hunt.seed;

import java.util.ArrayList;
import java.util.List;

/** Mistakes that other caches and kernels have made in public, each as it would look in core. */
final class Mistakes {
    static final List<Seed> ALL = List.of(
            mistake(
                    1,
                    "unlock-before-unmap",
                    "neo4j/neo4j#3271",
                    "The evictor unlocks the frame before it deletes the mapping.",
                    new Edit("Evictor.finish", "mappers.evict(", "words.unlock(frame, held); $0")),
            mistake(
                    2,
                    "bound-before-loaded",
                    "neo4j/neo4j#3181",
                    "A page looks bound before its read has succeeded. Core leaves no stale mapping that could lead"
                            + " to it, so the fault makes one.",
                    new Edit("Faults.fill", "words.claim(frame);", """
                            $0 entries.setRelease(entryId,
                                    Entry.resident(frame, FrameWords.version(held), true, frames.isFar(frame)));""")),
            mistake(
                    3,
                    "no-clean-up",
                    "neo4j/neo4j#3024",
                    "A fault whose read throws keeps its frame, locked.",
                    new Edit("Faults.fill", "if (!filled)", "if (false)")),
            mistake(
                    4,
                    "close-misses-waiters",
                    "neo4j/neo4j#3328",
                    "Close does not wake a thread that waits for a frame. Core's waiters poll, have a limit and"
                            + " fail on closed memory, so here they sleep through all three.",
                    new Edit("Shortage.pauseUntil", "spaces.requireOpen();", ""),
                    new Edit("Shortage.persist", "int frame = search.find(", """
                            while (spaces.isClosed()) { java.util.concurrent.locks.LockSupport.parkNanos(1_000_000); } $0""")),
            mistake(
                    5,
                    "flush-rethrows",
                    "neo4j/neo4j#11690",
                    "Flush rethrows the stored error of an eviction, and a fault retries failing writes without end.",
                    new Edit("Backing", "private final Store store;", "$0 private volatile StoreException stored;"),
                    new Edit(
                            "Backing.writeEvicted", "} finally {", "} catch (StoreException e) { throw stored = e; $0"),
                    new Edit("Backing.sync", "long covered =", "if (stored != null) { throw stored; } $0"),
                    new Edit("Shortage.persist", "failedRounds++;", "patience.reset();")),
            mistake(
                    6,
                    "free-list-aba",
                    "neo4j/neo4j#3247",
                    "The free list reuses its nodes, and has no tag against ABA.",
                    new Edit("IndexStack.successor", "+ TAG_UNIT", "")),
            mistake(
                    7,
                    "shared-channel",
                    "neo4j/neo4j#3294, h2database/h2database#227",
                    "All I/O goes through one FileChannel, which an interrupt closes. Core's direct system calls and"
                            + " its second channel both go.",
                    new Edit("Posix.open", "!hasExactName(path)", "true"),
                    new Edit(
                            "UninterruptibleFile.transfer",
                            "&& fast.isOpen() && !Thread.currentThread().isInterrupted()",
                            ""),
                    new Edit("UninterruptibleFile.transfer", "buffer.position(start);", "throw byAnInterrupt;")),
            mistake(
                    8,
                    "unbounded-clock",
                    "facebook/rocksdb#12141",
                    "The clock's hand has no limit on its effort.",
                    new Edit("Clock.reclaim", "budget -= stretch;", "")),
            mistake(
                    9,
                    "read-after-release",
                    "facebook/rocksdb#10843",
                    "Eviction reads which page a frame holds after it has released the frame. Core keeps a freed"
                            + " frame with its thread for a while, so here it goes to the shared list at once.",
                    new Edit("Evictor.finish", "mappers.evict(frame, evicted, scan.worker().gather());", ""),
                    new Edit("Evictor.finish", "scan.receive(frame);", """
                            $0 scan.batch().drain(); mappers.evict(frame, evicted, scan.worker().gather());"""),
                    new Edit("Scan.receive", "if (keeping)", "if (false)")),
            mistake(
                    10,
                    "late-pin",
                    "ben-manes/caffeine#1776, #1791",
                    "The evictor looks for pins first and locks afterwards, so it learns of a new pin too late.",
                    new Edit("Evictor.evict", "words.tryLock(frame)", """
                            FrameWords.isBusy(words.get(frame)) ? FrameWords.REFUSED : words.lockOverPins(frame)"""),
                    new Edit("FrameWords", "public long tryLock(", """
                            public long lockOverPins(int frame) {
                                long word = get(frame);
                                return !isLocked(word) && compareAndSet(frame, word, word | LOCKED)
                                        ? word | LOCKED : REFUSED;
                            } $0""")),
            mistake(
                    11,
                    "marked-read-unchecked",
                    "kuzudb/kuzu#3676",
                    "An optimistic read of a page that the hand has marked for eviction skips its closing check.",
                    new Edit("Reader", "entries.isUnchanged(stampId, stamp)", "((stamp & Entry.USES) == 0 || $0)")),
            mistake(
                    12,
                    "reload-erases-pin",
                    "percona/percona-server#1415",
                    "A stale frame number takes a pin, and the next load resets the count. Core refuses to pin a"
                            + " free frame, so that goes too.",
                    new Edit("FrameWords.tryPin", "isLocked(word)", "($0 && !isFree(word))"),
                    new Edit("FrameWords.claim", "~FREE", "~(FREE | PINS)")),
            mistake(
                    13,
                    "unfenced-validation",
                    "Netflix/hollow#385",
                    "Validation is a volatile load with no fence before it.",
                    new Edit("Entries.isUnchanged", "VarHandle.acquireFence();", "")),
            mistake(
                    14,
                    "cleaned-though-changed",
                    "caetanosauer/zero#10",
                    "A flush marks a page clean although it changed after it was written.",
                    new Edit("FrameWords.afterWrite", "unwritten(", "(")),
            mistake(
                    15,
                    "stale-load",
                    "ArcadeData/arcadedb#4925",
                    "A load does not claim its entry, so a slow one installs its old image over a newer page.",
                    new Edit("Faults.reload", "!entries.compareAndSet(entryId, evicted, Entry.IN_TRANSIT)", """
                            entries.get(entryId) != evicted"""),
                    new Edit("Faults.beginTransit", "entries.compareAndSet(entryId, entry, Entry.IN_TRANSIT)", """
                            entries.get(entryId) == entry""")),
            mistake(
                    16,
                    "skipped-flush",
                    "torvalds/linux commit 3ea277194daa",
                    "Protect and unmap skip their TLB flush when reclaim has already emptied the entries. Core's"
                            + " slow path asks the region for the right again, so here it trusts the TLB.",
                    new Edit("Mapping.setRights", "space.invalidate(this, from, to);", """
                            for (long page = from; page < to; page++) {
                                long leaf = space.pageTable().findLeaf(firstPage + page);
                                long id = Tables.entryId(io.pagelab.table.Entry.table(leaf), Tables.indexOf(page));
                                if (leaf != 0 && io.pagelab.table.Entry.isResident(space.entries().get(id))) {
                                    $0
                                    return;
                                }
                            }"""),
                    new Edit("Latches.mayWrite", "return", "return tlb.hasWritable(mapping, page) ||")),
            mistake(
                    17,
                    "retried-sync",
                    "PostgreSQL's data_sync_retry change, November 2018",
                    "A sync that is tried again is trusted, although the failed one dropped pages.",
                    new Edit("Backing.recordFailedSync", "lossCause = failure;", "")),
            mistake(
                    18,
                    "truncated-page-number",
                    "ZaidQureshi/bam#39",
                    "Eviction knows its victim by a page number cut to 32 bits.",
                    new Edit("FrameOwners.page", "return", "return 0xFFFF_FFFFL &")));

    private Mistakes() {}

    static Seed mistake(int number, String name, String source, String mistake, Edit... edits) {
        return new Seed(Integer.toString(number), name, Fault.Kind.MISTAKE, mistake, source, (core, javac) -> {
            List<Splice> splices = new ArrayList<>();
            for (Edit edit : edits) {
                splices.add(edit.locate(core, javac));
            }
            return splices;
        });
    }
}
