/** What every method of the hunt has in common: a check, the effort that it may spend, and what it found. */
@NullMarked
package io.pagelab.hunt.check;

import org.jspecify.annotations.NullMarked;
