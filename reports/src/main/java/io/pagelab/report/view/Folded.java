package io.pagelab.report.view;

/** A table that is too long for the terminal. The page shows it on a click. */
public record Folded(String summary, Table table) implements Block {}
