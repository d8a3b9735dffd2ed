package io.pagelab.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SHIPPED = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.pagelab");

    /** Goes by where a class was built, so that no choice of package can hide a dependency. */
    private static DescribedPredicate<JavaClass> builtIn(String module) {
        return DescribedPredicate.describe(
                "built in " + module,
                type -> type.getSource()
                        .filter(source -> source.getUri().toString().contains("/" + module + "/target/"))
                        .isPresent());
    }

    @Test
    void modulesDependOnlyOnThoseBelowThem() {
        var modules = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String module : new String[] {"core", "replay", "reports", "lockstep", "jmh", "jcstress", "cli"}) {
            modules = modules.layer(module).definedBy(builtIn(module));
        }
        modules.whereLayer("core")
                .mayNotAccessAnyLayer()
                .whereLayer("reports")
                .mayNotAccessAnyLayer()
                .whereLayer("lockstep")
                .mayNotAccessAnyLayer()
                .whereLayer("replay")
                .mayOnlyAccessLayers("core")
                .whereLayer("jcstress")
                .mayOnlyAccessLayers("core", "replay")
                .whereLayer("jmh")
                .mayOnlyAccessLayers("core", "replay", "reports", "lockstep")
                .ensureAllClassesAreContainedInArchitecture()
                .check(SHIPPED);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.(**)").should().beFreeOfCycles().check(SHIPPED);
    }

    @Test
    void nothingShippedLinksMuninn() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.neo4j..")
                .check(SHIPPED);
    }
}
