package io.pagelab.bench;

import java.util.List;

/**
 * The end of a run.
 *
 * @param rows by benchmark, resident share and threads, so that rows to compare are neighbours
 * @param failures if there is any, the run failed, though its rows hold
 * @param notes those of the plan, and doubts about the measurement; one sentence each
 */
public record BenchResult(List<BenchRow> rows, List<BenchFailure> failures, List<String> notes) {}
