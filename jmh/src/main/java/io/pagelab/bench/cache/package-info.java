/** The page caches under measurement, behind one small interface. */
@NullMarked
package io.pagelab.bench.cache;

import org.jspecify.annotations.NullMarked;
