/** Checks that need no luck: a faulty store or a chosen input, through the public API. */
@NullMarked
package io.pagelab.hunt.scenario;

import org.jspecify.annotations.NullMarked;
