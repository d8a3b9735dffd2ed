/** Finds the steps and slopes in a noisy series of numbers. */
@NullMarked
package io.pagelab.report.trend;

import org.jspecify.annotations.NullMarked;
