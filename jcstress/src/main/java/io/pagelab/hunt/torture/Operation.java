package io.pagelab.hunt.torture;

/** What an actor does in one step, and how often in a usual round. */
enum Operation {
    GET(2000),
    GET_SLICE(1000),
    READ(2000),
    READ_SPANNING(300),
    TOUCH(100),
    PIN_READING(800),
    PUT(1000),
    WRITE(1200),
    WRITE_SPANNING(200),
    ADD(1000),
    COMPARE_AND_SET(300),
    PIN_WRITING(600),
    /** A thread that wakes up preempts another at a random instruction, which opens windows that are otherwise tiny. */
    NAP(100),
    FLUSH(15),
    RENEW_HANDLE(10),
    MISUSE(10),
    PROTECT(30),
    UNMAP(30),
    MAP(30),
    MAP_SHARED(8),
    MAP_PRIVATE(8),
    FORK(8),
    PURGE(5),
    ADVISE(3),
    SET_QUOTA(10),
    RESIZE(10);

    private final int weight;

    Operation(int weight) {
        this.weight = weight;
    }

    int weight() {
        return weight;
    }

    boolean changesMappings() {
        return compareTo(PROTECT) >= 0 && compareTo(ADVISE) <= 0;
    }
}
