package io.pagelab.report.view;

/** A chart of any kind. */
public sealed interface Graphic extends Block permits Bars, Chart, Plot, Intervals, HeatMap {
    String title();

    String caption();

    /** What its values measure, and on which scale. */
    String unit();

    /** What it shows, laid out for a person. */
    Table table();

    /** What it shows, with a row for each point, for a spreadsheet. */
    Table data();
}
