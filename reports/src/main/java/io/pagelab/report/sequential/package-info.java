/** Judges fork pairs as they arrive, with a rule that stays valid under repeated looks. */
@NullMarked
package io.pagelab.report.sequential;

import org.jspecify.annotations.NullMarked;
