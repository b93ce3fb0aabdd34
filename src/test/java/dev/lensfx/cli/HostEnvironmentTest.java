package dev.lensfx.cli;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lensfx.Fixtures;
import dev.lensfx.effect.BoxBlur;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.OpenCvLoader;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command line in a process of its own, on stand-ins for other people's machines. */
class HostEnvironmentTest {
    @TempDir
    Path folder;

    @BeforeEach
    void makePicture() {
        Images.write(noise(12, 8, 3, SampleType.UINT8), folder.resolve("a.png"));
    }

    /** Words that start with {@code -D} go to Java. */
    private Fixtures.Finished lensfx(String line, Map<String, String> environment) {
        List<String> command = Fixtures.java(Main.class);
        for (String word : line.split(" ", -1)) {
            command.add(word.startsWith("-D") ? 1 : command.size(), word);
        }
        return Fixtures.run(command, environment, folder);
    }

    private static List<Path> filesBelow(Path root, String part) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(file -> file.getFileName().toString().contains(part))
                    .toList();
        }
    }

    @Test
    void aSetThatDoesNotBuildGivesWayUnlessItWasChosen() {
        Fixtures.require(TestDevice.POCL_VECTOR.fx().device().platform().startsWith("Portable"), "PoCL");
        // Only the vector set has a function of this name.
        Map<String, String> broken = Map.of("POCL_EXTRA_BUILD_FLAGS", "-Ditem_plane=0");
        String blur = "blur a.png --box 1 --device pocl -o out.png";
        Fixtures.Finished chosen = lensfx(blur + " --kernels vector", broken);
        assertThat(chosen.output()).contains("does not compile", "error");
        assertThat(chosen.status()).isEqualTo(1);
        assertThat(lensfx(blur, broken).output())
                .contains("kernels image", "warning", "leaving out the vector kernels");
        Image input = Images.read(folder.resolve("a.png"));
        assertClose(
                Images.read(folder.resolve("out.png")), TestDevice.fastest().apply(input, BoxBlur.of(1)), 1.001 / 255);
    }

    @Test
    void withoutAHomeTheCacheIsPrivateLastsAndIsTheOnlySourceOfJocl() throws IOException {
        Path shared = Files.createDirectory(folder.resolve("tmp"));
        // Nobody can write here, not even root.
        Map<String, String> homeless = Map.of("HOME", "/proc", "XDG_CACHE_HOME", "", "RUSTICL_ENABLE", "");
        String blur = "-Djava.io.tmpdir=" + shared + " blur a.png --box 1 --device pocl -o out.png";
        assertThat(lensfx(blur, homeless).status()).isZero();
        assertThat(shared.toFile().list()).singleElement().asString().startsWith("lensfx-cache-");
        List<Path> compiled = filesBelow(shared, "program.bc");
        assertThat(compiled).isNotEmpty();
        FileTime first = Files.getLastModifiedTime(compiled.get(0));

        Path jocl = filesBelow(shared, "JOCL").get(0);
        byte[] other = new byte[(int) Files.size(jocl)];
        Files.write(shared.resolve(jocl.getFileName()), other);
        assertThat(lensfx(blur, homeless).status()).isZero();
        assertThat(Files.getLastModifiedTime(compiled.get(0))).isEqualTo(first);

        Files.write(jocl, other);
        assertThat(lensfx(blur, homeless).output())
                .contains("lensfx: cannot load JOCL", "invalid ELF header", jocl.toString())
                .doesNotContain("no OpenCL device");
    }

    /** JNA, which the command line loads first, would not take such a stand-in. */
    static final class Loading {
        public static void main(String[] words) {
            System.setProperty("os.name", words[0]);
            System.setProperty("os.arch", words[1]);
            OpenCvLoader.load();
        }
    }

    @ParameterizedTest
    @CsvSource({"Windows 11, aarch64, Java for x64", "Mac OS X, aarch64, macOS 13", "Linux, riscv64, runs on Linux"})
    void whereOpenCvCannotRunTheErrorSaysWhatItNeeds(String system, String processor, String needs) {
        assumeTrue(System.getProperty("os.name").equals("Linux"), "the stand-in is Linux");
        assertThat(Fixtures.run(
                                Fixtures.java(Loading.class, system, processor),
                                Map.of("XDG_CACHE_HOME", folder.toString()))
                        .output())
                .contains("OpenCV", needs);
    }

    @Test
    void aNameThatTheLocaleLacksSaysWhatToSet() throws IOException {
        assumeTrue(System.getProperty("os.name").equals("Linux"), "other systems name files in Unicode");
        Files.copy(folder.resolve("a.png"), folder.resolve("\u00e9t\u00e9.png"));
        for (String input : List.of("\u00e9t\u00e9.png", ".")) {
            assertThat(lensfx("blur " + input + " --box 1 --dry-run -o out/", Map.of("LC_ALL", "C"))
                            .output())
                    .contains("set LC_ALL=C.UTF-8");
        }
    }
}
