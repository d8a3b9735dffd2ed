package io.pagelab.hunt.seed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.instruction.InvokeInstruction;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class WeakeningTest {
    private static final List<Source> SPECIMEN = List.of(new Source("Specimen.java", """
            import java.lang.invoke.*;
            import java.util.concurrent.atomic.*;
            import java.util.function.*;

            public class Specimen implements Supplier<String> {
                static final VarHandle INT = MethodHandles.arrayElementVarHandle(int[].class);
                final int[] words = {0};
                final AtomicReference<String> text = new AtomicReference<>("a");

                public String get() {
                    VarHandle.fullFence(); // Not compareAndSet(0, 1), which is in a comment.
                    java.lang.ref.Reference.reachabilityFence(this);
                    return compareAndSet(0, 1) + " " + compareAndSet(0, 2) + " " + words[0]
                            + " " + text.compareAndExchange("a", "b").toUpperCase() + text;
                }

                boolean compareAndSet(int expected, int value) {
                    return (boolean) INT.compareAndSet(words, 0, expected, value);
                }

                BiPredicate<String, String> later() {
                    return text::compareAndSet;
                }
            }
            """));

    private static List<Seed> seeds;

    @BeforeAll
    static void findSeeds() throws IOException {
        try (var javac = new Javac()) {
            seeds = Sites.of(SPECIMEN, javac);
        }
    }

    @Test
    void findsEachFenceAndEachCallerOfAWrapper() {
        assertThat(seeds.stream().map(seed -> seed.id() + " " + seed.source()))
                .containsExactly(
                        "Specimen.get.fence1 Specimen.java:11",
                        "Specimen.get.cas1 Specimen.java:13",
                        "Specimen.get.cas2 Specimen.java:13",
                        "Specimen.get.cas3 Specimen.java:14",
                        "Specimen.later.cas1 Specimen.java:22");
    }

    @Test
    void changesOneCallAndNothingThatOneThreadCanSee() throws Exception {
        List<List<String>> expected = List.of(
                List.of("compareAndSet", "compareAndSet", "compareAndExchange"),
                List.of("fullFence", "compareThenSet", "compareAndSet", "compareAndExchange"),
                List.of("fullFence", "compareAndSet", "compareThenSet", "compareAndExchange"),
                List.of("fullFence", "compareAndSet", "compareAndSet", "compareThenSet"));
        try (var nursery = new Nursery(SPECIMEN)) {
            for (int site = 0; site < expected.size(); site++) {
                Path classes = nursery.plant(seeds.get(site));

                assertThat(atomicCallsIn(classes, "get")).isEqualTo(expected.get(site));
                assertThat(atomicCallsIn(classes, "compareThenSet")).doesNotContain("compareAndSet");
                assertThat(resultOf(classes)).isEqualTo("true false 1 Ab");
            }
        }
    }

    @Test
    void aSiteThatCannotBeWeakenedIsAnError() throws IOException {
        try (var nursery = new Nursery(SPECIMEN)) {
            assertThatThrownBy(() -> nursery.plant(seeds.getLast())).isInstanceOf(StaleSeed.class);
        }
    }

    private static List<String> atomicCallsIn(Path classes, String method) throws IOException {
        return ClassFile.of().parse(classes.resolve("Specimen.class")).methods().stream()
                .filter(each -> each.methodName().equalsString(method))
                .flatMap(each -> each.code().orElseThrow().elementStream())
                .filter(InvokeInstruction.class::isInstance)
                .map(call -> ((InvokeInstruction) call).name().stringValue())
                .filter(name -> name.matches("compare.*|fullFence"))
                .toList();
    }

    private static Object resultOf(Path classes) throws Exception {
        try (var loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            return ((Supplier<?>) loader.loadClass("Specimen").getConstructor().newInstance()).get();
        }
    }
}
