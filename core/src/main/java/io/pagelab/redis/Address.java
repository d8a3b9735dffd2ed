package io.pagelab.redis;

/** Where a server listens. */
record Address(String host, int port) {
    /** A node that does not know how clients reach its peers leaves their host out, to mean its own. */
    Address peer(String peerHost, int peerPort) {
        return new Address(peerHost.isEmpty() || peerHost.equals("?") ? host : peerHost, peerPort);
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
