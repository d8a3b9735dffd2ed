package io.pagelab;

/**
 * A run of mapped bytes of a {@link Region}, all with the same protection. Immutable, so any thread may use it.
 *
 * @param offset where it starts in the region
 * @param size in bytes
 * @param protection of each of its pages
 */
public record Area(long offset, long size, Protection protection) {}
