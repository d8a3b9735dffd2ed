package io.pagelab.hunt.step.search;

/**
 * One thread of a race.
 *
 * @param prelude what the thread does before the race, undisturbed: it may fill its TLB, or take a pin
 */
public record Party(String name, Runnable prelude, Runnable action) {
    public static Party party(String name, Runnable action) {
        return new Party(name, () -> {}, action);
    }

    public Party after(Runnable first) {
        return new Party(name, first, action);
    }
}
