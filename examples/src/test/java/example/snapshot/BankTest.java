package example.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BankTest {
    private static final int ACCOUNTS = 1000;

    @Test
    void everyAuditIsRightWhileTwoTellersWorkAndThePoolEvicts() throws Exception {
        try (PagePool pool = PagePool.builder()
                        .frames(40)
                        .pageSize(256)
                        .stallLimit(Duration.ofMinutes(1))
                        .open();
                Bank bank = new Bank(pool, ACCOUNTS, 7);
                Handle handle = pool.newHandle();
                ExecutorService threads = Executors.newCachedThreadPool()) {
            List<Future<?>> tellers = IntStream.range(0, 2)
                    .<Future<?>>mapToObj(seed -> threads.submit(() -> moveMoney(pool, bank, seed)))
                    .toList();
            do {
                assertThat(bank.audit(handle)).isEqualTo(7 * ACCOUNTS);
            } while (!tellers.stream().allMatch(Future::isDone));
            for (Future<?> teller : tellers) {
                teller.get();
            }
            assertThat(bank.sumWithoutSnapshot(handle)).isEqualTo(7 * ACCOUNTS);
        }
    }

    private static void moveMoney(PagePool pool, Bank bank, int seed) {
        var random = new SplittableRandom(seed);
        try (Handle handle = pool.newHandle()) {
            for (int transfer = 0; transfer < 10_000; transfer++) {
                bank.transfer(handle, random.nextInt(ACCOUNTS), random.nextInt(ACCOUNTS), random.nextInt(100));
            }
        }
    }
}
