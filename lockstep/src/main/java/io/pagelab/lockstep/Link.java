package io.pagelab.lockstep;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.net.InetAddress;
import java.net.Socket;
import java.security.MessageDigest;

/** A loopback connection that carries {@link Messages}. One thread may send while another receives. */
public final class Link {
    /** The environment variable that gives a host, and so its forks, the gate's {@code ADDRESS PORT SECRET}. */
    public static final String GATE_VARIABLE = "PAGELAB_GATE";

    private final Socket socket;
    private final ObjectOutputStream out;
    private final ObjectInputStream in;

    private Link(Socket socket) throws IOException {
        this.socket = socket;
        socket.setTcpNoDelay(true);
        out = new ObjectOutputStream(new BufferedOutputStream(socket.getOutputStream()));
        out.flush();
        in = new ObjectInputStream(new BufferedInputStream(socket.getInputStream()));
    }

    static Link toGate() throws IOException {
        String[] gate = System.getenv(GATE_VARIABLE).split(" ", -1);
        Socket socket = new Socket(InetAddress.getByName(gate[0]), Integer.parseInt(gate[1]));
        socket.getOutputStream().write(gate[2].getBytes(US_ASCII));
        return new Link(socket);
    }

    /** The gate's end. Nothing is deserialised from a caller who does not know the secret. */
    public static Link accept(Socket socket, String secret) throws IOException {
        byte[] expected = secret.getBytes(US_ASCII);
        if (!MessageDigest.isEqual(expected, socket.getInputStream().readNBytes(expected.length))) {
            throw new IOException("a stranger called");
        }
        return new Link(socket);
    }

    public void send(Serializable message) throws IOException {
        out.reset();
        out.writeObject(message);
        out.flush();
    }

    public Object receive() throws IOException {
        try {
            return in.readObject();
        } catch (ClassNotFoundException e) {
            throw new IOException(e);
        }
    }

    /** Makes {@link #receive} fail, also one that waits. Any thread may call it. */
    void stopReceiving() throws IOException {
        socket.shutdownInput();
    }
}
