package io.pagelab.stress;

import java.io.Serializable;
import java.util.List;

/** What {@link HostMain} is to run. {@code tests} are qualified names; one that is listed again runs again. */
record Job(List<String> tests, Mode mode, int cpus) implements Serializable {}
