/** CacheLib's tiers, evictors and promoters. */
@NullMarked
package io.pagelab.cachelib;

import org.jspecify.annotations.NullMarked;
