package io.pagelab.edm;

import io.pagelab.design.Family;

/** EDM's eviction thread and remote store. */
public final class EdmFamily implements Family {}
