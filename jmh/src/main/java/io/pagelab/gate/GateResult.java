package io.pagelab.gate;

import io.pagelab.report.sequential.Calibration;
import io.pagelab.report.verdict.Comparison;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a gate has found.
 *
 * @param calibration null unless one was asked for
 * @param files the pairs, the profiles and the logs of failed forks, by plain file name
 */
public record GateResult(Comparison comparison, @Nullable Calibration calibration, Map<String, byte[]> files) {}
