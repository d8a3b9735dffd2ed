package io.pagelab.report.history;

import io.pagelab.report.jmh.JmhRow;
import java.nio.file.Path;
import java.util.List;

/**
 * The result of one commit.
 *
 * @param name of its sub-folder, or of its file without the extension
 */
record Result(String name, Path file, List<JmhRow> rows) {}
