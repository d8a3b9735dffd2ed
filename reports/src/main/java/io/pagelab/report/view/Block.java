package io.pagelab.report.view;

/** One piece of a section. The terminal shows the tables, and the page shows everything. */
public sealed interface Block permits Table, Chart, Plot, Intervals, HeatMap, Link {}
