package io.pagelab.xnu;

import io.pagelab.design.Family;

/** XNU's pageout scan. */
public final class XnuFamily implements Family {}
