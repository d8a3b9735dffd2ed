package io.pagelab.gate.fork;

import java.io.IOException;

/** A host or a fork crashed, threw or hung. The message gives the cause alone. */
public final class ForkFailure extends IOException {
    private static final long serialVersionUID = 1;

    private final Role role;

    ForkFailure(Role role, String cause) {
        super(cause);
        this.role = role;
    }

    public Role role() {
        return role;
    }
}
