package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import io.pagelab.harness.Internals;
import io.pagelab.testing.Pools;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TouchTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final PagePool pool = pools.open(exact(4).policy("clock"));
    private final Region region = pool.mapAnonymous(10 * PAGE);
    private final Handle handle = pool.newHandle();

    @Test
    void everyPageCountsButOnlyWorkIsAnnounced() {
        touch(0, 1, 0);
        List<Integer> announced = new ArrayList<>();

        Internals.touch(handle, region, new int[] {9, 0, 1, 2, 1, 3, 0, 9}, 1, 7, announced::add);

        assertThat(announced).containsExactly(3, 5);
        assertThat(pool.statistics().faults()).isEqualTo(4);
        assertThat(pool.statistics().accesses()).isEqualTo(9);
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 10, 512, Integer.MIN_VALUE, Integer.MAX_VALUE})
    void aPageOutsideTheRegionIsRefusedAfterThoseBeforeIt(int page) {
        assertThatIndexOutOfBoundsException()
                .isThrownBy(() -> touch(0, 0, 0, page, 1))
                .withMessageContaining("page " + page);
        assertThat(pool.statistics().accesses()).isEqualTo(3);
    }

    @Test
    void aCachedLeafThatNowServesAnotherRegionGivesNoHit() {
        touch(0, 0);
        region.close();
        try (Handle other = pool.newHandle()) {
            other.getLong(pool.mapAnonymous(PAGE), 0);
        }

        assertThatIllegalStateException().isThrownBy(() -> touch(0)).withMessageContaining("unmapped");
    }

    private void touch(int... pages) {
        Internals.touch(handle, region, pages, 0, pages.length, _ -> {});
    }
}
