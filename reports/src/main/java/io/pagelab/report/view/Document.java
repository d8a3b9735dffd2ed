package io.pagelab.report.view;

import java.util.List;

/** What a command has to say, described once for both the terminal and the page. */
public record Document(String title, List<Finding> findings, List<String> notes, List<Section> sections) {}
