package io.pagelab;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.instruction.MonitorInstruction;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.reflect.AccessFlag;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final Path CLASSES = Path.of("target", "classes");
    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.pagelab");

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.(**)").should().beFreeOfCycles().check(CORE);
    }

    @Test
    void onlyTheApiAndTheSeamsAreExported() {
        ModuleDescriptor module =
                ModuleFinder.of(CLASSES).find("io.pagelab.core").orElseThrow().descriptor();
        assertThat(module.exports())
                .extracting(ModuleDescriptor.Exports::source)
                .containsExactlyInAnyOrder("io.pagelab", "io.pagelab.error", "io.pagelab.spi");
    }

    @Test
    void onlyTheRedisStoreAndTheCodecNeedMoreThanTheJdk() {
        classes()
                .that()
                .haveNameNotMatching("io.pagelab.(redis..*|compress.Lz4.*)")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "io.pagelab..", "java..", "javax.management", "jdk.jfr", "com.sun.management", "org.jspecify..")
                .check(CORE);
    }

    @Test
    void locksAreConfinedToMappingFlushingClosingAndAccounting() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.(Spaces?|AnonVma|Chain|Control|Regions|Engine|FileClaims|Workers)")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java.util.concurrent.locks.*Lock|java.lang.ThreadLocal")
                .check(CORE);
    }

    @Test
    void nothingIsSynchronized() throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.walk(CLASSES)) {
            files = all.filter(file -> file.toString().endsWith(".class")).toList();
        }
        assertThat(files).isNotEmpty();
        for (Path file : files) {
            ClassModel parsed = ClassFile.of().parse(file);
            assertThat(parsed.methods())
                    .as(file.toString())
                    .noneMatch(method -> method.flags().has(AccessFlag.SYNCHRONIZED)
                            || method.code().stream()
                                    .flatMap(code -> code.elementStream())
                                    .anyMatch(MonitorInstruction.class::isInstance));
        }
    }
}
