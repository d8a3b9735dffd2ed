package io.pagelab.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.testing.ChildJvm;
import io.pagelab.testing.Pools;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DirectFileTest {
    @TempDir
    Path folder;

    @Test
    void onLinuxWithNativeAccessATransferNeedsNoChannel() throws IOException {
        Path path = Files.createFile(folder.resolve("pages"));
        var channel = new UninterruptibleFile(path, true);
        ByteBuffer read = ByteBuffer.allocateDirect(8);
        try (FileBytes file = DirectFile.over(channel, Posix.open(path))) {
            channel.close();
            file.writeFully(ByteBuffer.allocateDirect(8).putLong(0, 42), 16);
            file.readFully(read, 16);
            assertThat(read.getLong(0)).isEqualTo(42);
        } catch (ClosedChannelException portable) {
            assertThat(System.getProperty("os.name") + " " + System.getProperty("os.arch"))
                    .isNotIn("Linux amd64", "Linux aarch64");
        }
    }

    @Test
    void withoutNativeAccessThePoolWorksAndTheJvmSaysNothing() throws Exception {
        assertThat(ChildJvm.run(Swapper.class, folder.toString())).isEqualTo("[][]");
    }

    static final class Swapper {
        public static void main(String[] arguments) {
            for (String store : new String[] {"file", "mapped"}) {
                try (PagePool pool = Pools.exact(4)
                                .store(store)
                                .swapDirectory(Path.of(arguments[0]))
                                .open();
                        Handle handle = pool.newHandle()) {
                    Region region = pool.mapAnonymous(32 * Pools.PAGE);
                    Pools.stamp(handle, region, 0, 32);
                    IO.print(Pools.wrongPages(handle, region, 0, 32));
                }
            }
        }
    }
}
