package io.pagelab.zone;

import io.pagelab.frame.Bank;
import io.pagelab.frame.Sections;
import io.pagelab.memory.ElasticPages;
import java.lang.foreign.MemorySegment;

/**
 * The frames of one section from {@code from} up to {@code to}, counted from its start: what a resize adds to its managed
 * part or takes off it. For the thread that is resizing.
 */
record Range(Zone zone, int section, int from, int to) {
    /** The pool's number for the first frame. */
    int first() {
        return zone.bank().first() + zone.bank().sections().start(section) + from;
    }

    int length() {
        return to - from;
    }

    MemorySegment contents() {
        return contents(zone.bank(), first(), length());
    }

    /** The frames have memory. They count as managed first, so that no reclaimer finds more free than there are. */
    void online() {
        zone.bank().sections().setManaged(section, to);
        zone.bank().freeList().folios().runs().give(first(), length());
    }

    /** The caller has isolated the frames. */
    void offline() {
        zone.bank().sections().setManaged(section, from);
    }

    /** Gives the system whatever the bank does not manage. Neighbours go together, since small parts would stay. */
    static void giveBackUnmanaged(Bank bank) {
        Sections sections = bank.sections();
        int start = 0;
        for (int section = 0; section < sections.count(); section++) {
            if (sections.managedIn(section) > 0) {
                ElasticPages.giveBack(contents(bank, bank.first() + start, sections.start(section) - start));
                start = sections.start(section) + sections.managedIn(section);
            }
        }
        ElasticPages.giveBack(contents(bank, bank.first() + start, bank.count() - start));
    }

    private static MemorySegment contents(Bank bank, int first, int frames) {
        return bank.bytes().bytes().asSlice(bank.bytes().offset(first), (long) frames << bank.pageShift());
    }
}
