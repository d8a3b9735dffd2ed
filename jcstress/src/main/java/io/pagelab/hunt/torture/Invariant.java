package io.pagelab.hunt.torture;

/** The pool's ten promises in their documented order, and two that go without saying. */
enum Invariant {
    WHOLE_READS("1. a read returns the page's own bytes, whole and fresh"),
    ZEROS("2. a new page reads as zeros"),
    OWNERS("3. every frame and swap slot has exactly its owners"),
    PINS("4. a pinned page keeps its frame"),
    DIRTY_PAGES("5. a dirty page leaves memory only after its store took it"),
    DURABILITY("6. a flush that returns has made earlier writes durable"),
    RIGHTS("7. no access uses a right that unmap, protect or fork took away"),
    PROGRESS("8. every search and wait is bounded"),
    CLOSE("9. close ends every waiter, and misuse gets an exception"),
    INTERRUPTS("10. an interrupt harms no other thread, and is kept"),
    CAUSES("nothing fails without a cause"),
    GROWTH("closed pools leave nothing behind");

    private final String text;

    Invariant(String text) {
        this.text = text;
    }

    String text() {
        return text;
    }
}
