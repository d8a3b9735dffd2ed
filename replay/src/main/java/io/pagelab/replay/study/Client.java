package io.pagelab.replay.study;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.load.PageContents;

/** Plays a script on an anonymous region of its own, and checks every byte that it reads. For one thread at a time. */
final class Client {
    private final Script script;
    private final PageContents contents;
    private final Region region;
    private final int[] versions;
    private final byte[] buffer;
    private long played;

    /** Writes every page, so that none is a page of zeros that costs nothing to evict. */
    Client(PagePool pool, Script script, PageContents contents) {
        this.script = script;
        this.contents = contents;
        region = pool.mapAnonymous(offsetOf(script.pages()));
        versions = new int[script.pages()];
        buffer = new byte[contents.pageSize()];
        try (Handle handle = pool.newHandle()) {
            for (int page = 0; page < versions.length; page++) {
                write(handle, page);
            }
        }
    }

    /** One operation: reads the next page whole, and rewrites it if the access is a write. */
    void playNext(Handle handle) {
        int page = script.page(played);
        Pacer.stopIfInterrupted();
        handle.read(region, offsetOf(page), buffer, 0, buffer.length);
        if (!contents.matches(buffer, page, versions[page])) {
            throw new StudyFailedException("page " + page + " does not hold the bytes that were last written to it");
        }
        if (script.isWrite(played++)) {
            write(handle, page);
        }
    }

    private void write(Handle handle, int page) {
        Pacer.stopIfInterrupted();
        contents.fill(buffer, page, ++versions[page]);
        handle.write(region, offsetOf(page), buffer, 0, buffer.length);
    }

    private long offsetOf(int page) {
        return (long) page * contents.pageSize();
    }
}
