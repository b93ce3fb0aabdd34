package dev.lensfx;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.lensfx");

    @Test
    void packagesDependOneWay() {
        var layers = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("base")
                .definedBy("dev.lensfx", "dev.lensfx.internal");
        for (String name : "cli notebook batch io effect depth opencl opencv image".split(" ")) {
            layers = layers.layer(name).definedBy("dev.lensfx." + name);
        }
        layers.whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("io")
                .mayOnlyAccessLayers("depth", "opencv", "image", "base")
                .whereLayer("effect")
                .mayOnlyAccessLayers("opencl", "image", "base")
                .whereLayer("depth")
                .mayOnlyAccessLayers("opencv", "image", "base")
                .whereLayer("opencl")
                .mayOnlyAccessLayers("base")
                .whereLayer("opencv")
                .mayOnlyAccessLayers("image", "base")
                .whereLayer("image")
                .mayOnlyAccessLayers("base")
                .whereLayer("base")
                .mayNotAccessAnyLayer()
                .check(SOURCE);
    }

    @Test
    void eachLibraryStaysInItsPackages() {
        confine("org.jocl..", "dev.lensfx.opencl");
        confine("org.opencv..", "dev.lensfx.opencv", "dev.lensfx.io", "dev.lensfx.depth");
        confine("picocli..", "dev.lensfx.cli");
        confine("me.tongfei..", "dev.lensfx.cli");
    }

    @Test
    void theLibraryPrintsNothing() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.lensfx.cli")
                .should(ACCESS_STANDARD_STREAMS)
                .check(SOURCE);
    }

    private static void confine(String library, String... users) {
        noClasses()
                .that()
                .resideOutsideOfPackages(users)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(SOURCE);
    }
}
