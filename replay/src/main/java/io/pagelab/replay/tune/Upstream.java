package io.pagelab.replay.tune;

/** A knob of the system that a reclaimer is modelled on, and the value that matches a setting. */
public record Upstream(String system, String knob, String value, String remark) {}
