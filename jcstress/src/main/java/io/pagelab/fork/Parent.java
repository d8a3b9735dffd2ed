package io.pagelab.fork;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.file.PathUtils;

/** What a {@link ChildJvm} sees of the process that started it. Any thread may use it. */
public final class Parent {
    private final Letters letters = new Letters(Path.of("").toAbsolutePath());
    private final Thread watch =
            Thread.ofPlatform().name("parent-watch").daemon().unstarted(this::stopWithParent);

    private Parent() {}

    /** From now on this JVM, its children and its folder go when the parent does. Call it first, and once. */
    public static Parent follow() {
        PoolLog.silenceExpectedTrouble();
        var parent = new Parent();
        System.setIn(InputStream.nullInputStream());
        parent.watch.start();
        return parent;
    }

    public Path folder() {
        return letters.folder();
    }

    /** What the parent gave to {@link ChildJvm#start}. */
    public <T> T job(Class<T> type) throws IOException {
        return letters.read(type).orElseThrow(() -> new IOException("there is no job in " + folder()));
    }

    /** Replaces the last letter of this type. The monitor keeps it out of a folder that is being deleted. */
    public synchronized void tell(Serializable letter) throws IOException {
        letters.write(letter);
    }

    /** Ends this JVM and all that it started, whatever their threads are doing. */
    public void halt(int exitCode) {
        endChildren();
        // HotSpot puts off its exit by 300 ms for a thread in a system call.
        watch.interrupt();
        Runtime.getRuntime().halt(exitCode);
    }

    private void stopWithParent() {
        if (!awaitEndOfInput()) {
            return;
        }
        try {
            synchronized (this) {
                endChildren();
                PathUtils.deleteDirectory(folder());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }

    /** The parent writes nothing to this pipe, which ends when it says stop or dies. False if interrupted first. */
    private static boolean awaitEndOfInput() {
        try {
            return new FileInputStream(FileDescriptor.in).getChannel().read(ByteBuffer.allocate(1)) < 0;
        } catch (IOException e) {
            return !(e instanceof ClosedByInterruptException);
        }
    }

    private static void endChildren() {
        List<ProcessHandle> children = ProcessHandle.current().children().toList();
        ProcessHandle.current().descendants().toList().forEach(ProcessHandle::destroyForcibly);
        children.forEach(child -> child.onExit().join());
    }
}
