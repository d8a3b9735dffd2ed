package io.pagelab.hunt.torture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.MemorySegment;
import org.junit.jupiter.api.Test;

class PageTest {
    private static final int SIZE = 256;

    private final Page page = new Page("the page", new Ink(1, 2));

    @Test
    void aReadMayShowAWriteThatIsUnderWayButNeverGoBack() {
        long version = page.body().begin();

        assertThat(judge(imageOf(page, 0))).isZero();
        assertThat(judge(imageOf(page, version))).isEqualTo(version);
        assertWrong(imageOf(page, 0), Invariant.WHOLE_READS, "holds version 0, but must be version 1");
    }

    @Test
    void aReadThatBeganBeforeAWriteMayMissIt() {
        Page.Floors before = page.floors();
        write(Result.DONE);

        assertThat(page.check(imageOf(page, 0), before, Invariant.WHOLE_READS)).isZero();
    }

    @Test
    void aRefusedWriteMustNotShowButOneCutShortMay() {
        write(Result.DONE);
        write(Result.REFUSED);
        assertWrong(imageOf(page, 2), Invariant.WHOLE_READS, "holds version 2, but must be version 1");

        write(Result.UNSURE);
        assertThat(judge(imageOf(page, 1))).isOne();
        assertThat(judge(imageOf(page, 2))).isEqualTo(2);
    }

    @Test
    void aTearIsFoundInEveryWordOfEveryKindOfBody() {
        for (long version = 1; version <= 4; version++) {
            write(Result.DONE);
            for (int offset = Page.BODY + Long.BYTES; offset < SIZE; offset += Long.BYTES) {
                MemorySegment torn = imageOf(page, version);
                torn.set(Page.WORD, offset, page.ink().encode(version - 1));
                assertWrong(torn, Invariant.WHOLE_READS, "at byte " + offset);
            }
        }
    }

    @Test
    void anotherPagesBytesInANewPageAreTracedToTheirOwner() {
        assertWrong(imageOf(new Page("other", new Ink(3, 7)), 5), Invariant.ZEROS, "version 5 of page 7 of region #3");
    }

    @Test
    void aLostIncrementIsFound() {
        for (int count = 0; count < 2; count++) {
            page.counter().begin();
            page.counter().endIncrement(Result.DONE);
        }
        MemorySegment bytes = imageOf(page, 0);
        bytes.set(Page.WORD, Page.COUNTER, page.ink().encode(1));

        assertWrong(bytes, Invariant.WHOLE_READS, "the counter of the page holds version 1, but must be version 2");
    }

    @Test
    void anUnalignedValueMustComeFromOneVersion() {
        write(Result.DONE);
        write(Result.UNSURE);
        MemorySegment bytes = imageOf(page, 2);
        page.checkSlice(4, Long.BYTES, bytes.get(Page.WORD, Page.BODY + 4), 1);

        bytes.set(Page.WORD, Page.BODY, page.ink().encode(1));
        assertThatThrownBy(() -> page.checkSlice(4, Long.BYTES, bytes.get(Page.WORD, Page.BODY + 4), 1))
                .hasMessageContaining("not a version from 1 to 2");
    }

    @Test
    void aCopyDoesNotFollowItsOriginal() {
        write(Result.DONE);
        Page copy = page.copy("the copy", page.floors());
        write(Result.DONE);

        assertThatThrownBy(() -> copy.check(imageOf(page, 2), copy.floors(), Invariant.WHOLE_READS))
                .hasMessage("the body of the copy holds version 2, but must be version 1");
    }

    static MemorySegment imageOf(Page page, long version) {
        var bytes = MemorySegment.ofArray(new byte[SIZE]);
        page.fillBody(bytes.asSlice(Page.BODY), version);
        return bytes;
    }

    private void write(Result result) {
        page.body().endOverwrite(page.body().begin(), result);
    }

    private long judge(MemorySegment bytes) {
        return page.check(bytes, page.floors(), Invariant.WHOLE_READS);
    }

    private void assertWrong(MemorySegment bytes, Invariant invariant, String complaint) {
        assertThatThrownBy(() -> judge(bytes))
                .hasMessageContaining(complaint)
                .isInstanceOfSatisfying(
                        Violation.class, found -> assertThat(found.invariant()).isEqualTo(invariant));
    }
}
