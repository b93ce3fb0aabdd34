package dev.lensfx;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.internal.system.InputFiles;
import dev.lensfx.internal.system.Internal;
import dev.lensfx.io.OpenCvBridge;
import dev.lensfx.job.Between;
import dev.lensfx.job.Length;
import dev.lensfx.job.Spot;
import dev.lensfx.job.Time;
import java.io.File;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the code to the shape that docs/development.md describes. */
class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.lensfx");

    private static final String[] API = packages("", "batch", "job", "depth", "effect", "io", "image", "notebook");

    /** From the top. A package may use those of its own line and of the lines below. */
    private static final String[][] LAYERS = {
        packages("cli", "studio", "notebook"),
        packages("batch", "job"),
        packages("internal.job", "effect"),
        packages("internal.batch", "internal.video"),
        packages("internal.render"),
        packages("io", "depth"),
        packages("internal.depth", "internal.estimate", "internal.repair", "internal.effects", "internal.lens"),
        packages("internal.formats", "internal.metadata", "internal.device"),
        packages("image", "internal.pixels"),
        packages("internal.setting", "internal.system", "")
    };

    /** Every layer may use these: they say what a user has chosen, and do nothing. */
    private static final DescribedPredicate<JavaClass> PLAIN_VALUE = resideInAnyPackage(API)
            .and(DescribedPredicate.describe(
                    "a plain value",
                    type -> type.isEnum()
                            || Stream.of(Length.class, Spot.class, Between.class, Time.class)
                                    .anyMatch(type::isEquivalentTo)));

    private static String[] packages(String... names) {
        return Arrays.stream(names)
                .map(name -> name.isEmpty() ? "dev.lensfx" : "dev.lensfx." + name)
                .toArray(String[]::new);
    }

    @Test
    void packagesDependOneWay() {
        List<String> above = new ArrayList<>();
        for (String[] layer : LAYERS) {
            noClasses()
                    .that()
                    .resideInAnyPackage(layer)
                    .should()
                    .dependOnClassesThat(
                            resideInAnyPackage(above.toArray(String[]::new)).and(DescribedPredicate.not(PLAIN_VALUE)))
                    .check(SOURCE);
            above.addAll(List.of(layer));
        }

        assertThat(SOURCE.stream()
                        .filter(resideInAnyPackage(above.toArray(String[]::new)).negate()))
                .as("classes in no layer")
                .isEmpty();
    }

    /** {@code Image} and the storage behind it are one thing in two packages. */
    @Test
    void packagesFormNoCircle() {
        slices().matching("dev.lensfx.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(DescribedPredicate.alwaysTrue(), PLAIN_VALUE)
                .ignoreDependency(
                        resideInAnyPackage(packages("image")), resideInAnyPackage(packages("internal.pixels")))
                .check(SOURCE);
    }

    /**
     * Three groups are recursive by nature. A picture's metadata holds pictures, such as its gain map. A preset is a
     * setting whose value sets others. A workspace hands out the launchers that draw on it.
     */
    @Test
    void filesFormNoCircle() {
        Map<String, String> groups = new HashMap<>();
        Stream.of(
                        "Image Pixels Metadata AncillaryData ExrSource ExrLayer GainMap Overscan",
                        "Setting SettingValues SettingType PresetType EnumType StringType DoubleType IntegerType"
                                + " FlagType KeyableType Keyframes TimeType",
                        "Workspace Engine KernelLauncher LaunchBudget Transfer Passes")
                .forEach(group -> Stream.of(group.split(" ")).forEach(name -> groups.put(name, group)));
        slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        String file = type.getName().replaceAll(".*\\.|\\$.*", "");
                        return type.getPackageName().startsWith("dev.lensfx")
                                ? SliceIdentifier.of(groups.getOrDefault(file, file))
                                : SliceIdentifier.ignore();
                    }

                    @Override
                    public String getDescription() {
                        return "files";
                    }
                })
                .should()
                .beFreeOfCycles()
                .ignoreDependency(DescribedPredicate.alwaysTrue(), PLAIN_VALUE)
                .check(SOURCE);
    }

    @Test
    void theApiExposesNoInternalOrThirdPartyTypes() {
        List<String> signatures = new ArrayList<>();
        for (JavaClass type : SOURCE.that(resideInAnyPackage(API))) {
            if (type.getModifiers().contains(JavaModifier.PUBLIC) && !type.isEquivalentTo(OpenCvBridge.class)) {
                type.getClassHierarchy().forEach(parent -> signatures.add(parent.getName()));
                type.getAllRawInterfaces().forEach(parent -> signatures.add(parent.getName()));
                for (JavaMember member : type.getMembers()) {
                    if (member.getModifiers().contains(JavaModifier.PUBLIC)
                            && !member.isAnnotatedWith(Internal.class)) {
                        member.getAllInvolvedRawTypes()
                                .forEach(used -> signatures.add(member.getFullName() + ": " + used.getName()));
                    }
                }
            }
        }
        assertThat(signatures)
                .isNotEmpty()
                .noneMatch(line -> line.matches(".*(org\\.opencv|org\\.jocl|com\\.sun|lensfx\\.(internal|cli)).*"));
    }

    @Test
    void theCommandAndTheServerDoNoImageProcessing() {
        noClasses()
                .that()
                // Of the studio, these serve the page. The others make its previews.
                .haveNameMatching(
                        ".*\\.(cli\\..*|studio\\.(Studio|StudioSession|ControlSchema|PageFacts|CodeSnippets)(\\$.*)?)")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        packages("image", "depth", "io", "internal.depth", "internal.effects", "internal.lens"))
                .check(SOURCE);
    }

    @Test
    void eachLibraryStaysInItsPackages() {
        confine("org.jocl..", packages("internal.device"));
        confine(
                "org.opencv..",
                packages(
                        "io",
                        "depth",
                        "internal.pixels",
                        "internal.depth",
                        "internal.estimate",
                        "internal.repair",
                        "internal.lens",
                        "internal.video",
                        "internal.formats",
                        "internal.metadata",
                        "internal.system",
                        "studio"));
        confine("ai.onnxruntime..", packages("internal.estimate"));
        confine("org.eclipse.jetty..", packages("internal.estimate"));
        confine("picocli..", packages("cli"));
        confine("me.tongfei..", packages("cli"));
    }

    @Test
    void theRenderPackageDoesNoFileAccess() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("internal.render"))
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Files.class, File.class, AtomicFile.class, InputFiles.class, PictureFiles.class)
                .check(SOURCE);
    }

    @Test
    void internalPackagesDoNotUseTheApiWrappers() {
        noClasses()
                .that()
                .resideInAPackage("dev.lensfx.internal..")
                .should()
                .dependOnClassesThat(resideInAnyPackage(packages("depth", "effect", "job", "batch"))
                        .or(JavaClass.Predicates.equivalentTo(BlurMap.class))
                        .and(DescribedPredicate.not(PLAIN_VALUE)))
                .check(SOURCE);
    }

    @Test
    void simpleTypeNamesAreUnique() {
        assertThat(SOURCE.stream()
                        .filter(type -> !type.isAnonymousClass()
                                && !type.getSimpleName().equals("package-info"))
                        .map(JavaClass::getSimpleName))
                .doesNotHaveDuplicates();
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
