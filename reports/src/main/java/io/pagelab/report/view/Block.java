package io.pagelab.report.view;

/** One piece of a section. The terminal shows the tables and listings, and the page shows everything. */
public sealed interface Block permits Table, Listing, Folded, Graphic, Link {}
