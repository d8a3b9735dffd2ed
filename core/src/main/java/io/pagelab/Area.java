package io.pagelab;

/** A run of mapped bytes of a {@link Region}, all with the same protection. */
public record Area(long offset, long size, Protection protection) {}
