package io.pagelab.hunt.torture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.ProtectionException;
import io.pagelab.error.StoreException;
import io.pagelab.error.UnmappedException;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The calls are the test's own, and behave as a broken pool's would. */
class JudgeTest {
    @TempDir
    Path folder;

    private Stage stage;
    private Judge judge;
    private View view;

    @BeforeEach
    void open() throws IOException {
        Plan plan = Planner.draw(Focus.EVICTION, 1, 0, new Options(Map.of("store", "memory", "faults", "none"), false))
                .with("stallLimit", Plan.PATIENT_LIMIT);
        stage = new Stage(plan, new Signals(), new Tally(), folder);
        judge = new Judge(stage);
        view = stage.home();
    }

    @AfterEach
    void close() {
        stage.closePool();
    }

    @Test
    void aWriteMustFailOnceThePageIsReadOnlyButNotWhileThatChanges() {
        view.rights().set(0, Rights.State.READ_ONLY);

        assertBreaks(Invariant.RIGHTS, () -> {});
        assertThat(write(() -> view.rights().set(0, Rights.State.READ_ONLY))).isEqualTo(Result.DONE);
        assertThat(write(throwing(new ProtectionException("read-only")))).isEqualTo(Result.REFUSED);
    }

    @Test
    void nothingSucceedsInAHoleOrAfterAClose() {
        view.setLife(View.Life.CLOSED);
        assertBreaks(Invariant.RIGHTS, () -> {});

        view = stage.aside();
        view.rights().set(0, Rights.State.HOLE);
        assertBreaks(Invariant.RIGHTS, () -> {});

        view = stage.file();
        stage.closePool();
        assertBreaks(Invariant.CLOSE, () -> {});
        assertBreaks(Invariant.CLOSE, throwing(new NullPointerException()));
    }

    @Test
    void anExceptionNeedsACause() {
        assertThat(write(throwing(new StoreException("cannot", new Weather.Injected("injected")))))
                .isEqualTo(Result.REFUSED);

        assertBreaks(Invariant.CAUSES, throwing(new StoreException("cannot", new IOException("its own"))));
        assertBreaks(Invariant.CAUSES, throwing(new OutOfFramesException("too soon")));
        assertBreaks(Invariant.CAUSES, throwing(new UnmappedException("but it is mapped")));
        assertBreaks(Invariant.CAUSES, throwing(new ProtectionException("but it is writable")));
        assertBreaks(Invariant.INTERRUPTS, throwing(new StoreException("cannot", new ClosedChannelException())));
    }

    private Result write(Runnable call) {
        return judge.access(view, 0, 0, true, call);
    }

    private void assertBreaks(Invariant invariant, Runnable call) {
        assertThatThrownBy(() -> write(call))
                .isInstanceOfSatisfying(
                        Violation.class, found -> assertThat(found.invariant()).isEqualTo(invariant));
    }

    private static Runnable throwing(RuntimeException failure) {
        return () -> {
            throw failure;
        };
    }
}
