package io.pagelab.replay.model;

/** What a memory has done so far. Pages that are still dirty are not counted as written back. */
public record Counts(long faults, long writeBacks, long directReclaims) {}
