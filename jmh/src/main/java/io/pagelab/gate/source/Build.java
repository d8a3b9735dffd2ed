package io.pagelab.gate.source;

import java.nio.file.Path;
import java.util.List;

/**
 * One side's benchmarks, ready to run.
 *
 * @param name as reports show it
 * @param identity the same on every machine that is given the same side
 * @param checksum of its classes
 * @param folder where its forks run
 */
public record Build(String name, String identity, String checksum, List<Path> classPath, Path folder) {}
