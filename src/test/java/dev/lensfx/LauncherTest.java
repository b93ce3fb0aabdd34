package dev.lensfx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** bin/lensfx in a checkout that is built already, whose jar prints what Java makes of its surroundings. */
class LauncherTest {
    @TempDir
    Path temporary;

    private Path root;

    /** Public, since Java starts it from a jar. */
    public static final class Probe {
        public static void main(String[] words) {
            System.out.println(System.getProperty("sun.jnu.encoding") + " " + String.join("|", words));
            System.out.println(Runtime.getRuntime().maxMemory() >> 20);
        }
    }

    @BeforeEach
    void makeCheckout() throws IOException {
        assumeTrue(System.getProperty("os.name").equals("Linux"), "the stand-ins are for Linux");
        root = temporary.resolve("checkout");
        for (String folder : List.of("bin", "kernels", "src/main", "target/launch")) {
            Files.createDirectories(root.resolve(folder));
        }
        for (String file : List.of("bin/lensfx", "bin/setup.sh", "bin/launch.sh", "bin/jvm.options", "pom.xml")) {
            Files.copy(Path.of(file), root.resolve(file));
        }
        Path launcher = root.resolve("bin/launch.sh");
        Files.writeString(
                launcher, Files.readString(launcher).replace("dev.lensfx.cli.Main", "'" + Probe.class.getName() + "'"));
        String entry = Probe.class.getName().replace('.', '/') + ".class";
        try (JarOutputStream jar =
                        new JarOutputStream(Files.newOutputStream(root.resolve("target/launch/lensfx.jar")));
                InputStream probe = Probe.class.getResourceAsStream("/" + entry)) {
            jar.putNextEntry(new JarEntry(entry));
            probe.transferTo(jar);
        }
    }

    /** {@code before} runs in the launcher's own shell. The drivers' variable keeps it from installing one. */
    private Fixtures.Finished launch(String before, String... variables) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "env",
                "-i",
                "PATH=" + System.getenv("PATH"),
                "JAVA_HOME=" + System.getProperty("java.home"),
                "OCL_ICD_VENDORS=chosen",
                "HOME=" + temporary,
                "BASH_ENV=" + Files.writeString(root.resolve("before"), before)));
        command.addAll(List.of(variables));
        command.addAll(List.of("bash", root + "/bin/lensfx", "a b", "\u00e9t\u00e9"));
        return Fixtures.run(command, Map.of());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "LANG=",
                "LC_ALL=C",
                "LANG=xx_XX.UTF-8",
                "LC_CTYPE=UTF-8",
                "LANG=C.UTF-8 LC_TIME=xx_XX",
                "LANG=C.UTF-8"
            })
    void aNameOutsideAsciiArrivesWhateverTheLocale(String variables) throws IOException {
        assertThat(launch("", variables.split(" ")).output()).contains("UTF-8 a b|\u00e9t\u00e9\n");
    }

    @Test
    void itNeedsNothingThatTheBashOfMacOsLacks() throws IOException {
        Fixtures.Finished run = launch("unset BASH_CMDS\n", "BASH_COMPAT=3.2");
        assertThat(run.output()).startsWith("UTF-8 a b").hasLineCount(2);
        assertThat(run.status()).isZero();
        for (String script : List.of("bin/lensfx", "bin/setup.sh", "bin/launch.sh", "package/lensfx")) {
            assertThat(Files.readString(Path.of(script)))
                    .doesNotContainPattern("BASH_CMDS|mapfile|readarray|"
                            + "(declare|local) -[Agn]|(,,|\\^\\^|@[QEUL])}|&>>|;;?&|\\[\\[ -v ");
        }
    }

    @Test
    void underALimitOnAddressSpaceJavaLeavesMostOfItOrTheLimitIsNamed() throws IOException {
        List<String> lines = launch("ulimit -v 4000000\n").output().lines().toList();
        assertThat(lines).hasSize(2);
        assertThat(Integer.parseInt(lines.get(1))).as("megabytes of heap").isBetween(800, 1300);
        assertThat(launch("ulimit -v 500000\n"))
                .isEqualTo(new Fixtures.Finished(
                        1, "lensfx: ulimit -v allows 500000 KB of address space, and lensfx needs 2000000 or more\n"));
    }

    @Test
    @Exhaustive
    void aCheckoutThatIsMovedMakesItsClassArchiveAgainAndOnlyOnce() throws IOException {
        Files.writeString(
                root.resolve("target/launch/classes.list"),
                Probe.class.getName().replace('.', '/') + "\n");
        assertThat(sourceOfProbe()).startsWith("shared objects file");

        // Java 17 archives no classes from a path with a space, so that checkout runs a copy of its jar.
        for (String name : List.of("moved", "with a space", "with a space, moved again")) {
            root = Files.move(root, temporary.resolve(name));
            assertThat(sourceOfProbe()).as(name).startsWith("shared objects file");
        }
        File[] cached = temporary.resolve(".cache/lensfx/classes").toFile().listFiles();
        assertThat(cached).as("only the last place's archive is kept").hasSize(1);
        Path archive = cached[0].toPath().resolve("classes.jsa");
        FileTime made = Files.getLastModifiedTime(archive);
        assertThat(sourceOfProbe()).startsWith("shared objects file");
        assertThat(Files.getLastModifiedTime(archive)).isEqualTo(made);
    }

    @Test
    void itStartsWithoutAnArchiveWhereNoneCanBeKept() throws IOException {
        Files.writeString(root.resolve("target/launch/classes.list"), "java/lang/Object\n");
        root = Files.move(root, temporary.resolve("with a space"));
        Fixtures.Finished run = launch("", "HOME=/proc");
        assertThat(run.output()).startsWith("UTF-8 a b").hasLineCount(2);
        assertThat(run.status()).isZero();
    }

    /** From where Java loads the probe's class. */
    private String sourceOfProbe() throws IOException {
        String log = launch("", "LENSFX_JAVA_OPTS=-Xlog:class+load").output();
        String marker = Probe.class.getName() + " source: ";
        assertThat(log).contains(marker);
        return log.substring(log.indexOf(marker) + marker.length())
                .lines()
                .findFirst()
                .orElseThrow();
    }
}
