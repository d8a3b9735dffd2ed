package io.pagelab.cachelib;

import io.pagelab.design.Family;

/** CacheLib's tiers, evictors and promoters. */
public final class CacheLibFamily implements Family {}
