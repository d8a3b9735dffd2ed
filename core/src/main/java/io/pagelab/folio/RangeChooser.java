package io.pagelab.folio;

import io.pagelab.frame.Bank;
import io.pagelab.frame.Folios;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Picks the aligned range that seems cheapest to clear, from a sample that moves round the bank. It holds no frame, so
 * all that it sees is a hint. Any thread may call it.
 */
final class RangeChooser {
    /** How many ranges it compares, from the first that looks sure to work. */
    private static final int SAMPLE = 16;

    /** A page costs a copy. A folio costs more, since for want of a run it is often evicted. */
    private static final int COST_OF_A_FOLIOS_FRAME = 2;

    /** Of a frame that is locked, or has no page and is not free. That may pass, or last. It outweighs all copying. */
    private static final long DOUBT = 1L << 32;

    private static final long IMPOSSIBLE = Long.MAX_VALUE;

    private final FrameWords words;

    /** The frame at which the next sample starts. Lost updates do no harm. */
    private final AtomicInteger hand = new AtomicInteger();

    RangeChooser(FrameWords words) {
        this.words = words;
    }

    /**
     * The first frame of a range, or {@link Frames#NONE} if each has a pin. It looks at no frame twice.
     *
     * @param excluded a range not to choose, or {@link Frames#NONE}
     */
    int choose(Bank bank, int length, int excluded) {
        Folios folios = bank.freeList().folios();
        int ranges = Math.max(1, bank.sections().end() / length);
        int range = hand.getOpaque() / length % ranges;
        int chosen = Frames.NONE;
        long least = IMPOSSIBLE;
        for (int seen = 0, sampled = 0; seen < ranges && sampled < SAMPLE; seen++) {
            int start = bank.first() + range * length;
            long cost = start == excluded ? IMPOSSIBLE : cost(folios, start, length, least);
            if (cost < least) {
                chosen = start;
                least = cost;
            }
            sampled += least < DOUBT ? 1 : 0;
            range = (range + 1) % ranges;
        }
        hand.setOpaque(range * length);
        return chosen;
    }

    /** Stops counting at {@code enough}. */
    private long cost(Folios folios, int start, int length, long enough) {
        long cost = 0;
        for (int frame = start; frame < start + length && cost < enough; frame++) {
            if (folios.runs().contains(frame)) {
                continue;
            }
            int head = frame == start ? folios.headOf(frame) : frame;
            long word = words.get(head);
            if (FrameWords.pins(word) > 0) {
                return IMPOSSIBLE;
            }
            int frames = folios.length(head);
            cost += FrameWords.isLocked(word) ? DOUBT : frames == 1 ? 1 : (long) COST_OF_A_FOLIOS_FRAME * frames;
            frame = Math.max(frame, head + frames - 1);
        }
        return cost;
    }
}
