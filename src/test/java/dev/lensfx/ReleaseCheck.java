package dev.lensfx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.cli.DocsTest;
import dev.lensfx.io.Images;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uses a clone of the last commit as a newcomer would. It runs {@code mvn install}, so only .ci/run calls it. */
class ReleaseCheck {
    @TempDir
    static Path folder;

    private static Path clone;

    private static String succeed(Path in, Map<String, String> environment, String... command) {
        Fixtures.Finished run = Fixtures.run(List.of(command), environment, in);
        assertThat(run.status()).as(run.output()).isZero();
        return run.output();
    }

    @BeforeAll
    static void cloneAndInstall() {
        clone = folder.resolve("a clone");
        succeed(
                folder,
                Map.of(),
                "git",
                "clone",
                "--quiet",
                "file://" + Path.of("").toAbsolutePath(),
                clone.toString());
        succeed(clone, Map.of(), "mvn", "--batch-mode", "--quiet", "-Dmaven.test.skip=true", "install");
    }

    @Test
    void aProjectRunsTheDocsWholeProgramAgainstTheInstalledArtifactAlone() throws IOException {
        Matcher artifact =
                Pattern.compile("`(dev.lensfx):(\\w+):([\\d.]+)`").matcher(Files.readString(Path.of("README.md")));
        assertThat(artifact.find()).isTrue();
        Path project = Files.createDirectory(folder.resolve("project"));
        assertThat(DocsTest.examplePom()).containsSubsequence(artifact.group(1), artifact.group(2), artifact.group(3));
        Files.writeString(project.resolve("pom.xml"), DocsTest.examplePom());
        Files.writeString(
                Files.createDirectories(project.resolve("src/main/java")).resolve("Example.java"),
                DocsTest.examples(Path.of("docs/library.md")).get(0));
        Files.createSymbolicLink(project.resolve("testdata"), clone.resolve("testdata"));
        succeed(
                project,
                Map.of(),
                "mvn",
                "--batch-mode",
                "--quiet",
                "compile",
                "-Dmdep.outputFile=classpath",
                "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath");
        String classpath = Files.readString(project.resolve("classpath"));
        assertThat(classpath).doesNotContain("picocli", "progressbar", "onnxruntime");
        assertThat(succeed(project, Map.of(), "java", "-cp", "target/classes:" + classpath, "Example"))
                .isEmpty();
        assertThat(Pictures.psnr(Images.read(project.resolve("chess-dof.jpg")), Images.read(Fixtures.CHESS)))
                .isBetween(15.0, 30.0);
        assertThat(clone.resolve("target").toFile().list())
                .anyMatch(name -> name.endsWith("-sources.jar"))
                .anyMatch(name -> name.endsWith("-javadoc.jar"));
    }

    @Test
    void theJarRunsElsewhereOnEveryJdkWithoutAHomeAndFourTimesAtOnce() throws IOException {
        Path elsewhere = Files.createDirectory(folder.resolve("elsewhere"));
        Files.copy(clone.resolve("target/lensfx.jar"), elsewhere.resolve("lensfx.jar"));
        Function<String, String[]> command = java -> new String[] {
            java,
            "-Djava.io.tmpdir=" + elsewhere,
            "-jar",
            "lensfx.jar",
            "dof",
            Fixtures.CHESS_EXR.toAbsolutePath().toString(),
            "--quiet",
            "-o",
            "out.png"
        };
        Map<String, String> emptyCache =
                Map.of("XDG_CACHE_HOME", elsewhere.resolve("cache").toString());
        List<CompletableFuture<String>> four = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> succeed(elsewhere, emptyCache, command.apply("java")), task -> new Thread(task).start()))
                .limit(4)
                .toList();
        assertThat(four).allSatisfy(output -> assertThat(output.join()).isEmpty());
        // Nobody can write here, not even root.
        assertThat(succeed(
                        elsewhere,
                        Map.of("HOME", "/proc", "XDG_CACHE_HOME", "/proc/cache", "RUSTICL_ENABLE", ""),
                        command.apply("java")))
                .isEmpty();
        for (File jdk :
                Path.of(System.getProperty("java.home")).getParent().toFile().listFiles()) {
            Path release = jdk.toPath().resolve("release");
            if (Files.exists(release)
                    && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*")) {
                assertThat(succeed(elsewhere, emptyCache, command.apply(jdk + "/bin/java")))
                        .as(jdk.getName())
                        .isEmpty();
            }
        }
    }

    @Test
    void theLauncherBuildsOnceWorksThroughALinkAndTakesAnyNameInTheCLocale() throws IOException {
        String link = Files.createSymbolicLink(folder.resolve("lensfx"), Path.of("a clone/bin/lensfx"))
                .toString();
        Files.copy(Fixtures.CHESS_EXR, folder.resolve("échecs 棋.exr"));
        String[] command = {link, "dof", "échecs 棋.exr", "-o", "été.jpg"};
        assertThat(succeed(folder, Map.of("LC_ALL", "C"), command)).contains("building");
        assertThat(succeed(folder, Map.of("LC_ALL", "C"), command))
                .startsWith("été.jpg: depth distance")
                .contains("warning: échecs 棋.exr: the JPEG is written without its other passes")
                .doesNotContain("building")
                .hasLineCount(2);
        Files.setLastModifiedTime(
                clone.resolve("kernels/common/box.cl"), FileTime.fromMillis(System.currentTimeMillis()));
        assertThat(succeed(folder, Map.of(), command)).contains("building");
    }
}
