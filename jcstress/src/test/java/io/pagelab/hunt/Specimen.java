package io.pagelab.hunt;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.CannotRunHere;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Outcome;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.apache.commons.io.IOUtils;

/** Checks that end in each of the ways that a fork must tell apart. The word after the slash says how. */
record Specimen(String name) implements Check {
    static final String RESOURCE = "/META-INF/MANIFEST.MF";

    static Fork fork(Duration grace, Path... first) {
        return new Fork(List.of(first), List.of(), grace, Main.class);
    }

    static final class Main {
        private Main() {}

        static void main() throws IOException, InterruptedException {
            ForkMain.serve(Specimen::new);
        }
    }

    @Override
    public Outcome run(Effort effort) throws Exception {
        return switch (name.substring(name.indexOf('/') + 1)) {
            case "passing" -> trials(3, Map.of("limit", effort.limit().toString()));
            case "idle" -> trials(0, Map.of());
            case "reading" -> trials(1, Map.of("read", new String(IOUtils.resourceToByteArray(RESOURCE))));
            case "finding" -> {
                var finding = new Finding(
                        "sums add up", "1 + 1 = 3", Map.of(), List.of("add"), "", effort.seed(), effort.options());
                yield new Outcome(1, List.of(finding), Map.of());
            }
            case "hanging" -> {
                Thread.ofVirtual().name("sleeper").start(Specimen::sleepForEver).join();
                yield trials(1, Map.of());
            }
            case "crashing" ->
                trials(MemorySegment.NULL.reinterpret(Integer.BYTES).get(ValueLayout.JAVA_INT, 0), Map.of());
            case "exiting" -> {
                System.out.println("goodbye");
                System.exit(0);
                yield trials(1, Map.of());
            }
            case "picky" -> throw new BadOption("no such colour");
            case "homeless" -> throw new CannotRunHere("there is no server", new IOException());
            default -> throw new IOException("on purpose");
        };
    }

    private static void sleepForEver() {
        new Semaphore(0).acquireUninterruptibly();
    }

    private static Outcome trials(long count, Map<String, String> figures) {
        return new Outcome(count, List.of(), figures);
    }
}
