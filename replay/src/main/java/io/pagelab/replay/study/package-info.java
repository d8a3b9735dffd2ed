/** Named experiments, each of which answers one question from what it measures. */
@NullMarked
package io.pagelab.replay.study;

import org.jspecify.annotations.NullMarked;
