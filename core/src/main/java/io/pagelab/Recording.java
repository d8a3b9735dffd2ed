package io.pagelab;

import io.pagelab.error.StoreException;
import io.pagelab.record.Recorder;

/** A trace that {@link PagePool#record} is writing. Any thread may close it. */
public final class Recording implements AutoCloseable {
    private final Recorder recorder;

    Recording(Recorder recorder) {
        this.recorder = recorder;
    }

    /**
     * Stops recording and completes the file. It then holds every access that started after {@code record} returned and
     * ended before this call. Closing twice does nothing.
     *
     * @throws StoreException if the trace could not be written, or writing has stood still for 10 seconds. No access
     *     failed for that. The file is left as far as it got, and only a whole trace has the last line that says so.
     */
    @Override
    public void close() {
        recorder.close();
    }
}
