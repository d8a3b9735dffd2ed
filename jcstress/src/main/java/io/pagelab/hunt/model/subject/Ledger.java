package io.pagelab.hunt.model.subject;

import static io.pagelab.hunt.model.subject.Subject.NONE;
import static io.pagelab.hunt.model.subject.Subject.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Which thread owns each of some numbered things, such as frames. It throws as soon as one has two owners. */
final class Ledger {
    private static final int NOBODY = -1;
    private static final int FREE = -2;

    private final String noun;
    private final int[] owners;
    private final int[] lengths;

    /** The starts of the runs that threads own, oldest first. */
    private final List<Integer> held = new ArrayList<>();

    Ledger(String noun, int things) {
        this.noun = noun;
        this.owners = new int[things];
        this.lengths = new int[things];
        Arrays.fill(owners, NOBODY);
    }

    /** Records what a thread was handed, which may be {@link Subject#NONE}, and returns it. */
    int took(int thread, int thing) {
        return took(thread, thing, 1);
    }

    int took(int thread, int start, int length) {
        if (start != NONE) {
            for (int thing = start; thing < start + length; thing++) {
                assign(thing, thread);
            }
            lengths[start] = length;
            held.add(start);
        }
        return start;
    }

    /** Forgets what the thread has owned longest, and returns its start, or {@link Subject#NONE}. */
    int giveUp(int thread) {
        for (int index = 0; index < held.size(); index++) {
            int start = held.get(index);
            if (owners[start] == thread) {
                held.remove(/* index */ index);
                Arrays.fill(owners, start, start + lengths[start], NOBODY);
                return start;
            }
        }
        return NONE;
    }

    /** For the audit. */
    void foundFree(int thing) {
        assign(thing, FREE);
    }

    /** Ends the audit: throws if a thing is neither owned nor was found free, or if the structure counts otherwise. */
    String balance(int countedFree) {
        int free = 0;
        for (int thing = 0; thing < owners.length; thing++) {
            require(owners[thing] != NOBODY, noun + " " + thing + " is lost: nobody owns it, and it is not free");
            free += owners[thing] == FREE ? 1 : 0;
        }
        require(free == countedFree, free + " " + noun + "s are free, but " + countedFree + " are counted");
        return free + " free";
    }

    private void assign(int thing, int owner) {
        require(thing >= 0 && thing < owners.length, "there is no " + noun + " " + thing);
        if (owners[thing] != NOBODY) {
            throw new AssertionError(
                    noun + " " + thing + " has two owners: " + name(owners[thing]) + " and " + name(owner));
        }
        owners[thing] = owner;
    }

    private static String name(int owner) {
        return owner == FREE ? "the free set" : "thread " + owner;
    }
}
