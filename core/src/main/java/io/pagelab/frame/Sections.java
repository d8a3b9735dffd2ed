package io.pagelab.frame;

import java.util.BitSet;

/**
 * Which of a bank's frames have memory, by the bank's own frame numbers. A section is absent, or present and managed
 * from its start up to some frame. The rest of a present section is reserved, which lets a pool have any size.
 *
 * <pre>
 * section    0        1        2        3        4
 *        ████████ ........ ████████ ███░░░░░ ........      █ managed  ░ reserved  . absent
 *        └───────────── spanned ───────────┘
 * </pre>
 *
 * The word of a frame that is not managed says free, but the frame is on no list. Any thread may ask for the totals,
 * which are only hints to it. The rest is for the one thread that is resizing, or for a quiet pool.
 */
public final class Sections {
    private final int frames;
    private final int shift;
    private final int[] managedIn;
    private final BitSet presence = new BitSet();

    private volatile int end = 1;
    private volatile int spanned;
    private volatile int present;
    private volatile int managed;

    /** Of {@code frames} in sections of 2^{@code shift}, the first {@code managed} are. The last section may be short. */
    public Sections(int frames, int shift, int managed) {
        this.frames = frames;
        this.shift = shift;
        this.managedIn = new int[sectionOf(frames - 1) + 1];
        for (int section = 0; section < count() && start(section) < managed; section++) {
            setManaged(section, Math.min(length(section), managed - start(section)));
        }
    }

    public int count() {
        return managedIn.length;
    }

    public int sectionOf(int frame) {
        return frame >>> shift;
    }

    public int placeInSection(int frame) {
        return frame - start(sectionOf(frame));
    }

    public int start(int section) {
        return section << shift;
    }

    public int length(int section) {
        return Math.min(1 << shift, frames - start(section));
    }

    public int managedIn(int section) {
        return managedIn[section];
    }

    public boolean isManaged(int frame) {
        return placeInSection(frame) < managedIn[sectionOf(frame)];
    }

    public void setManaged(int section, int count) {
        int before = managedIn[section];
        managedIn[section] = count;
        presence.set(section, count > 0);
        int last = presence.length() - 1;
        managed = managed() + count - before;
        present = present() + (Integer.signum(count) - Integer.signum(before)) * length(section);
        spanned = last < 0 ? 0 : start(last) + length(last) - start(presence.nextSetBit(0));
        end = last < 0 ? 1 : start(last) + managedIn[last];
    }

    /** Where a clock's hand turns round: after the last managed frame, and never before the first frame. */
    public int end() {
        return end;
    }

    public int spanned() {
        return spanned;
    }

    public int present() {
        return present;
    }

    public int managed() {
        return managed;
    }
}
