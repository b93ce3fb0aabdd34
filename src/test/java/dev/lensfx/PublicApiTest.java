package dev.lensfx;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.lensfx.internal.Internal;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Holds the API to config/api.txt. A line may be added to that file; removing or changing one breaks programs. */
class PublicApiTest {
    @Test
    void theApiIsWhatWasReleased() throws IOException {
        Files.write(Path.of("target/api.txt"), api());
        assertThat(api())
                .as("the API, which is also in target/api.txt")
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(Path.of("config/api.txt")));
    }

    @Test
    void onlyTheBridgeShowsAnotherLibrarysTypes() {
        assertThat(api())
                .filteredOn(line -> !line.contains("OpenCvBridge"))
                .noneMatch(line ->
                        line.matches(".*(org\\.opencv|org\\.jocl|com\\.sun|(internal|opencl|opencv|cli)\\.).*"));
    }

    private static SortedSet<String> api() {
        SortedSet<String> lines = new TreeSet<>();
        for (JavaClass found : new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("dev.lensfx")) {
            if (found.getPackageName().matches("dev\\.lensfx(\\.(batch|depth|effect|image|io|notebook))?")
                    && isApi(found.reflect())) {
                Class<?> type = found.reflect();
                lines.add(type.getName());
                List<Member> members = new ArrayList<>(List.of(type.getDeclaredMethods()));
                members.addAll(List.of(type.getDeclaredConstructors()));
                members.addAll(List.of(type.getDeclaredFields()));
                for (Member member : members) {
                    if (Modifier.isPublic(member.getModifiers())
                            && !member.isSynthetic()
                            && !isInternal((AnnotatedElement) member)) {
                        String signature = member instanceof Field field
                                ? field.toGenericString()
                                : ((Executable) member).toGenericString();
                        lines.add(type.getSimpleName() + ": "
                                + signature
                                        .replace(type.getName() + ".", "")
                                        .replaceAll(
                                                "public |java\\.(\\w+\\.)+|"
                                                        + "dev\\.lensfx\\.((batch|depth|effect|image|io|notebook)\\.)?",
                                                ""));
                    }
                }
            }
        }
        return lines;
    }

    private static boolean isApi(Class<?> type) {
        return type == null
                || (Modifier.isPublic(type.getModifiers()) && !isInternal(type) && isApi(type.getEnclosingClass()));
    }

    private static boolean isInternal(AnnotatedElement element) {
        return element.isAnnotationPresent(Internal.class);
    }
}
