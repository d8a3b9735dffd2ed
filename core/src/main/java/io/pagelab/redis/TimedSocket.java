package io.pagelab.redis;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * As much of a socket as Jedis and TLS use, without two flaws of the JDK's. That one has no time-out for writes, so a
 * stopped server would hold a large batch for ever, and it closes when a virtual thread is interrupted. This one waits
 * in a selector, and a channel that does not block ignores interrupts. One thread at a time may use it.
 */
@SuppressWarnings("UnsynchronizedOverridesSynchronized") // One thread at a time.
final class TimedSocket extends Socket {
    /** The JDK copies each transfer through a direct buffer of its size, and keeps that buffer. */
    private static final int LARGEST_TRANSFER = 128 << 10;

    private final SocketChannel channel;
    private final Selector selector;
    private final Duration timeout;

    private TimedSocket(Duration timeout) throws IOException {
        this.timeout = timeout;
        this.selector = Selector.open();
        try {
            this.channel = SocketChannel.open();
        } catch (IOException failure) {
            selector.close();
            throw failure;
        }
    }

    /** From now on, whatever makes no progress for {@code timeout} throws. */
    static TimedSocket connect(Address address, Duration timeout) throws IOException {
        InetAddress[] hosts = InetAddress.getAllByName(address.host());
        for (int i = 0; ; i++) {
            var socket = new TimedSocket(timeout);
            try {
                socket.connectTo(new InetSocketAddress(hosts[i], address.port()));
                return socket;
            } catch (IOException | RuntimeException failure) {
                socket.close();
                if (i == hosts.length - 1) {
                    throw failure;
                }
            }
        }
    }

    @Override
    public InputStream getInputStream() {
        return new InputStream() {
            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                return length == 0 ? 0 : transfer(SelectionKey.OP_READ, bytes, offset, length);
            }
        };
    }

    @Override
    public OutputStream getOutputStream() {
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                for (int done = 0; done < length; ) {
                    done += transfer(SelectionKey.OP_WRITE, bytes, offset + done, length - done);
                }
            }
        };
    }

    @Override
    public boolean isBound() {
        return true;
    }

    @Override
    public boolean isConnected() {
        return true;
    }

    @Override
    public int getPort() {
        return channel.socket().getPort();
    }

    @Override
    public int getSoTimeout() {
        return (int) timeout.toMillis();
    }

    /** The time-out is fixed. */
    @Override
    public void setSoTimeout(int millis) {}

    @Override
    public void close() {
        try (channel;
                selector) {
            super.close();
        } catch (IOException ignored) {
            // The descriptors are released all the same, and nothing that matters is in flight.
        }
    }

    private void connectTo(InetSocketAddress server) throws IOException {
        channel.configureBlocking(false).register(selector, 0);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).setOption(StandardSocketOptions.SO_KEEPALIVE, true);
        // One that has connected to itself would otherwise keep the server from its port for a minute.
        channel.setOption(StandardSocketOptions.SO_REUSEADDR, true);
        long start = System.nanoTime();
        channel.connect(server);
        while (!channel.finishConnect()) {
            await(SelectionKey.OP_CONNECT, start);
        }
    }

    private int transfer(int operation, byte[] bytes, int offset, int length) throws IOException {
        ByteBuffer buffer = ByteBuffer.wrap(bytes, offset, Math.min(length, LARGEST_TRANSFER));
        long start = System.nanoTime();
        while (true) {
            int count = operation == SelectionKey.OP_READ ? channel.read(buffer) : channel.write(buffer);
            if (count != 0) {
                return count;
            }
            await(operation, start);
        }
    }

    /** May return early. */
    private void await(int operation, long start) throws IOException {
        long left = timeout.toNanos() - (System.nanoTime() - start);
        if (left <= 0) {
            throw new SocketTimeoutException("timed out after " + timeout.toMillis() + " ms");
        }
        channel.keyFor(selector).interestOps(operation);
        boolean interrupted = Thread.interrupted(); // An interrupted thread would not wait.
        try {
            selector.select(_ -> {}, TimeUnit.NANOSECONDS.toMillis(left) + 1);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
