package io.pagelab.store;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.pagelab.memory.Libc;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.charset.Charset;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/**
 * The C library's file calls, where there is a {@link Libc}. No call reads {@code errno}: whatever fails is done again
 * through the JDK, which knows the reason.
 */
final class Posix {
    static final int NO_FILE = -1;

    private static final int O_RDWR = 2;
    private static final int O_CLOEXEC = 0x80000;
    private static final int O_NOATIME = 0x40000;

    private Posix() {}

    /** Opens an existing file for reading and writing, or returns {@link #NO_FILE}. The other calls need its result. */
    static int open(Path path) {
        if (!Libc.isAvailable() || !hasExactName(path)) {
            return NO_FILE;
        }
        Charset names = Charset.forName(System.getProperty("sun.jnu.encoding"), Charset.defaultCharset());
        try (Arena arena = Arena.ofConfined()) {
            byte[] name = (path.toAbsolutePath() + "\0").getBytes(names);
            MemorySegment text = arena.allocate(name.length).copyFrom(MemorySegment.ofArray(name));
            // Otherwise each read asks the clock whether to update the access time. Only the file's owner may opt out.
            int file = (int) Calls.OPEN.invokeExact(text, O_RDWR | O_CLOEXEC | O_NOATIME);
            return file != NO_FILE ? file : (int) Calls.OPEN.invokeExact(text, O_RDWR | O_CLOEXEC);
        } catch (Throwable failure) {
            throw Libc.unchecked(failure);
        }
    }

    /** Calls pwrite or pread, and returns the bytes moved, or -1. */
    static long transfer(boolean write, int file, long address, long length, long position) {
        try {
            return write
                    ? (long) Calls.PWRITE.invokeExact(file, address, length, position)
                    : (long) Calls.PREAD.invokeExact(file, address, length, position);
        } catch (Throwable failure) {
            throw Libc.unchecked(failure);
        }
    }

    /** Calls pwritev or preadv with {@code count} pairs of an address and a length. */
    static long transferAll(boolean write, int file, long pairs, int count, long position) {
        try {
            return write
                    ? (long) Calls.PWRITEV.invokeExact(file, pairs, count, position)
                    : (long) Calls.PREADV.invokeExact(file, pairs, count, position);
        } catch (Throwable failure) {
            throw Libc.unchecked(failure);
        }
    }

    /** Linux frees the descriptor whatever it returns, and a lost write is for a sync to report. */
    static void close(int file) {
        try {
            Calls.CLOSE.invokeExact(file);
        } catch (Throwable failure) {
            throw Libc.unchecked(failure);
        }
    }

    /** A name that is not valid text would come back from a string as another file's. */
    private static boolean hasExactName(Path path) {
        try {
            Path absolute = path.toAbsolutePath();
            return FileSystems.getDefault().getPath(absolute.toString()).equals(absolute);
        } catch (InvalidPathException unmappable) {
            return false;
        }
    }

    /** Buffers go as numbers: for a segment, each call would write twice to a word that all threads share. */
    private static final class Calls {
        static final FunctionDescriptor TRANSFER =
                FunctionDescriptor.of(JAVA_LONG, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG);
        static final FunctionDescriptor TRANSFER_ALL =
                FunctionDescriptor.of(JAVA_LONG, JAVA_INT, JAVA_LONG, JAVA_INT, JAVA_LONG);
        static final MethodHandle OPEN = Libc.link(
                "open", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_INT), Linker.Option.firstVariadicArg(2));
        static final MethodHandle PREAD = Libc.link("pread", TRANSFER);
        static final MethodHandle PWRITE = Libc.link("pwrite", TRANSFER);
        static final MethodHandle PREADV = Libc.link("preadv", TRANSFER_ALL);
        static final MethodHandle PWRITEV = Libc.link("pwritev", TRANSFER_ALL);
        static final MethodHandle CLOSE = Libc.link("close", FunctionDescriptor.ofVoid(JAVA_INT));
    }
}
