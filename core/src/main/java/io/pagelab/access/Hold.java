package io.pagelab.access;

/** How a thread holds a page. */
enum Hold {
    /** A pin for the length of one read. It leaves a shared frame shared. */
    GLANCE,
    /** A user's pin. It holds the page's writers back, so it must not be on a frame that another page shares. */
    PIN,
    LOCK
}
