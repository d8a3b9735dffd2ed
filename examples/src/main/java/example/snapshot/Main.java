package example.snapshot;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

/** Audits a bank again and again while another thread moves its money. */
final class Main {
    private static final int ACCOUNTS = 100_000;
    private static final long OPENING_BALANCE = 100;
    private static final int TRANSFERS = 200_000;

    void main() {
        try (PagePool pool = PagePool.builder().memory(4 << 20).open();
                Bank bank = new Bank(pool, ACCOUNTS, OPENING_BALANCE);
                Handle handle = pool.newHandle()) {
            long total = ACCOUNTS * OPENING_BALANCE;
            int rounds = 0;
            int wrongWithFork = 0;
            int wrongWithout = 0;
            CompletableFuture<Void> teller = CompletableFuture.runAsync(() -> moveMoney(pool, bank));
            do {
                rounds++;
                wrongWithFork += bank.audit(handle) == total ? 0 : 1;
                wrongWithout += bank.sumWithoutSnapshot(handle) == total ? 0 : 1;
            } while (!teller.isDone());
            teller.join();

            IO.println("Summed " + rounds + " times each way, during " + TRANSFERS + " transfers.");
            IO.println("Wrong sums without a snapshot: " + wrongWithout);
            IO.println("Wrong sums with a fork: " + wrongWithFork);
            IO.println("Pages copied on write: " + pool.statistics().copiesOnWrite());
        }
    }

    private static void moveMoney(PagePool pool, Bank bank) {
        var random = new SplittableRandom(1);
        try (Handle handle = pool.newHandle()) {
            for (int transfer = 0; transfer < TRANSFERS; transfer++) {
                bank.transfer(handle, random.nextInt(ACCOUNTS), random.nextInt(ACCOUNTS), random.nextInt(100));
            }
        }
    }
}
