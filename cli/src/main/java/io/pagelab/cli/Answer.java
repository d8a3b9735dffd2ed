package io.pagelab.cli;

import io.pagelab.report.view.Document;
import java.util.Map;

/**
 * What a command found.
 *
 * @param json the record or map that {@code --json} prints
 * @param files what is written beside index.html, by plain file name
 */
record Answer(Document document, Object json, Map<String, byte[]> files, int exitCode) {}
