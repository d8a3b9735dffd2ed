package io.pagelab.hunt.contract;

/**
 * One promise of a contract, and the test of it.
 *
 * @param <S> what is under test
 */
record Clause<S>(String name, String promise, Test<S> test) {
    interface Test<S> {
        /** Whatever it throws breaks the promise. */
        void run(S subject, Trial trial) throws Exception;
    }
}
