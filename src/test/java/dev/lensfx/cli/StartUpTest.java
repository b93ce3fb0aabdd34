package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Fixtures;
import dev.lensfx.internal.effects.lens.LensPasses;
import java.io.IOException;
import java.lang.runtime.ObjectMethods;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the default command must not do on its way, because it would slow every start. */
class StartUpTest {
    /** The JVM links a record's generated equals, hashCode and toString at their first call, in about 10 ms each. */
    @Test
    void theDefaultCommandCallsNoGeneratedMethodOfARecord(@TempDir Path folder) throws IOException {
        Path log = folder.resolve("classes.log");
        List<String> command = Fixtures.java(
                Main.class,
                "dof",
                Fixtures.CHESS.toString(),
                "--depth",
                Fixtures.CHESS_DEPTH.toString(),
                "-o",
                folder.resolve("out.jpg").toString());
        command.add(1, "-Xlog:class+load:file=" + log);
        assertThat(Fixtures.run(command, Map.of()).status()).isZero();
        assertThat(Files.readAllLines(log))
                .anyMatch(line -> line.contains(LensPasses.class.getName()))
                .noneMatch(line -> line.contains(ObjectMethods.class.getName()));
    }
}
