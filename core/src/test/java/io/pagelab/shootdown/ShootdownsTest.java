package io.pagelab.shootdown;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.testing.Task;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ShootdownsTest {
    private final Shootdowns shootdowns = new Shootdowns(new TlbSettings(TlbMode.EAGER, 1), Duration.ofHours(1));
    private final Users users = new Users();
    private final Users elsewhere = new Users();
    private final Section section = shootdowns.newSection();

    @Test
    void theLazyAndTheUpToDateAreSkippedAndOtherSpacesUnseen() {
        section.enter(users, 4);
        section.leave();
        shootdowns.newSection().enter(users, 5);
        shootdowns.newSection().enter(elsewhere, 0);

        shootdowns.await(users, 5);

        assertThat(shootdowns.counts()).isEqualTo(new Shootdowns.Counts(1, 0, 2, 0, 0));
    }

    @Test
    void aWaitEndsWhenTheUserCatchesUpThoughItStaysInside() {
        Task<Void> shootdown = blockedBy(section);

        section.caughtUp(5);

        shootdown.get();
    }

    @Test
    void orMovesToASpaceWithALowerGeneration() {
        Task<Void> shootdown = blockedBy(section);

        section.enter(elsewhere, 0);

        shootdown.get();
    }

    @Test
    void theTwoHundredthHandleIsWaitedForToo() {
        Section last =
                Stream.generate(shootdowns::newSection).limit(199).toList().getLast();
        Task<Void> shootdown = blockedBy(last);

        last.leave();

        shootdown.get();
        shootdowns.checkInvariants(List.of(users));
    }

    @Test
    void aClosedSectionLeavesItsSpaceAndItsNumberIsReused() {
        section.enter(users, 0);
        section.close();
        shootdowns.newSection().enter(elsewhere, 0);

        assertThat(users.bits()).isZero();
        assertThat(elsewhere.bits()).isEqualTo(Users.bit(0));
    }

    @Test
    void theAuditNoticesAnOpenSectionAndAStrayUser() {
        section.enter(users, 0);
        assertThatThrownBy(() -> shootdowns.checkInvariants(List.of(users))).hasMessageContaining("has not left");

        section.leave();
        elsewhere.add(0);
        assertThatThrownBy(() -> shootdowns.checkInvariants(List.of(users, elsewhere)))
                .hasMessageContaining("is in another");
    }

    private Task<Void> blockedBy(Section behind) {
        behind.enter(users, 4);
        Task<Void> shootdown = Task.run(() -> shootdowns.await(users, 5)).awaitBlocked();
        assertThat(shootdowns.counts().waits()).isOne();
        return shootdown;
    }
}
