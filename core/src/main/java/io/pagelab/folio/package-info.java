/** Finds runs of frames for folios, and makes them by moving or evicting the pages that are in the way. */
@NullMarked
package io.pagelab.folio;

import org.jspecify.annotations.NullMarked;
