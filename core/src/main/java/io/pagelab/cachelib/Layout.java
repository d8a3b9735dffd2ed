package io.pagelab.cachelib;

import static io.pagelab.cachelib.Parameters.CLASSES;
import static io.pagelab.cachelib.Parameters.TIERS;

import io.pagelab.design.PoolSpec;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a pool's memory into tiers, and each tier into allocation classes. Banks are numbered tier by tier. Immutable. */
final class Layout {
    /** Every handle has a batch and a scan for each. */
    static final int MAX_BANKS = 256;

    private static final int MIN_FRAME_SIZE = 64;
    private static final String SHARE = " *: *([1-9]\\d{0,5})";
    private static final List<Tier> ONE_TIER = List.of(new Tier(false, 1));
    private static final List<Tier> TWO_TIERS = List.of(new Tier(false, 1), new Tier(false, 1));

    /** Unless asked to, we cut no tier that leaves a class fewer frames, since its three watermarks would coincide. */
    private static final int FEWEST_USEFUL_FRAMES = 4;

    record Tier(boolean inFile, int share) {
        private static final Pattern FORM = Pattern.compile("(memory|file)" + SHARE);

        static Tier parse(String text) {
            Matcher parts = FORM.matcher(text);
            if (!parts.matches()) {
                throw new IllegalArgumentException(
                        "tiers from the top down, each memory or file with a share from 1 to 999999, such as memory:1,file:3");
            }
            return new Tier(parts.group(1).equals("file"), Integer.parseInt(parts.group(2)));
        }
    }

    record SizeClass(int frameSize, int share) {
        private static final Pattern FORM = Pattern.compile("(\\d{1,10})" + SHARE);

        static SizeClass parse(String text) {
            Matcher parts = FORM.matcher(text);
            long size = parts.matches() ? Long.parseLong(parts.group(1)) : 0;
            if (size < MIN_FRAME_SIZE || size > Integer.MAX_VALUE || Long.bitCount(size) != 1) {
                throw new IllegalArgumentException(
                        "frame sizes in bytes, each a power of two from 64 with a share from 1"
                                + " to 999999, such as 4096:3,1024:1");
            }
            return new SizeClass((int) size, Integer.parseInt(parts.group(2)));
        }
    }

    private final int pageSize;
    private final Path folder;
    private final List<Tier> tiers;
    private final boolean tiersGiven;
    private final List<SizeClass> classes;

    Layout(PoolSpec spec) {
        pageSize = spec.pageSize();
        folder = spec.swapDirectory();
        tiers = spec.config().get(TIERS, TWO_TIERS);
        tiersGiven = spec.config().find(TIERS) != null;
        classes = spec.config().get(CLASSES, List.of(new SizeClass(pageSize, 1)));
        if (classes.getFirst().frameSize != pageSize
                || classes.stream().anyMatch(other -> other.frameSize > pageSize)) {
            throw new IllegalArgumentException(
                    CLASSES.name() + " must start with the pool's page size, " + pageSize + ", and have none larger");
        }
        if (classes.stream().map(SizeClass::frameSize).distinct().count() < classes.size()) {
            throw new IllegalArgumentException(CLASSES.name() + " names a size twice");
        }
        if ((long) tiers.size() * classes.size() > MAX_BANKS) {
            throw new IllegalArgumentException(
                    TIERS.name() + " times " + CLASSES.name() + " may make at most " + MAX_BANKS + " classes in all");
        }
    }

    /** As the settings have it; a tiny pool may get fewer. */
    int tierCount() {
        return tiers.size();
    }

    int classCount() {
        return classes.size();
    }

    /** The banks of a pool with the memory of this many of its own pages. */
    List<Bank.Shape> cut(int pages) {
        List<Bank.Shape> banks = cut(pages, tiers);
        if (!tiersGiven && banks.stream().anyMatch(bank -> bank.frames() < FEWEST_USEFUL_FRAMES)) {
            banks = cut(pages, ONE_TIER);
        }
        for (Bank.Shape bank : banks) {
            if (bank.frames() == 0) {
                throw new IllegalArgumentException("in a pool of " + pages + " pages, the shares of " + TIERS.name()
                        + " and " + CLASSES.name() + " leave tier " + bank.tier() + " no frame of "
                        + (1 << bank.pageShift()) + " bytes");
            }
        }
        return banks;
    }

    private List<Bank.Shape> cut(int pages, List<Tier> into) {
        List<Bank.Shape> banks = new ArrayList<>();
        int[] tierPages = divide(pages, into.stream().mapToInt(Tier::share).toArray());
        int[] classShares = classes.stream().mapToInt(SizeClass::share).toArray();
        long total = 0;
        for (int tier = 0; tier < tierPages.length; tier++) {
            int[] classPages = divide(tierPages[tier], classShares);
            for (int index = 0; index < classPages.length; index++) {
                int size = classes.get(index).frameSize;
                long frames = (long) classPages[index] * (pageSize / size);
                total += frames;
                if (total > Frames.MAX_COUNT) {
                    throw new IllegalArgumentException(CLASSES.name() + " cuts the pool into more than 2^30 frames");
                }
                int shift = Integer.numberOfTrailingZeros(size);
                banks.add(new Bank.Shape(tier, (int) frames, shift, into.get(tier).inFile ? folder : null));
            }
        }
        return banks;
    }

    /** Rounds the boundaries and not the parts, so that those add up to the whole. */
    private static int[] divide(int whole, int[] shares) {
        long sum = 0;
        for (int share : shares) {
            sum += share;
        }
        int[] parts = new int[shares.length];
        long before = 0;
        for (int i = 0; i < parts.length; i++) {
            long after = before + shares[i];
            parts[i] = (int) (Math.ceilDiv(whole * after, sum) - Math.ceilDiv(whole * before, sum));
            before = after;
        }
        return parts;
    }
}
