package io.pagelab.replay.tune;

import io.pagelab.replay.load.Outcome;

/** A setting, and how it did in virtual time. */
public record Trial(Setting setting, Outcome outcome) {}
