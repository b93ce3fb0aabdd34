package dev.lensfx.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobPatternTest {
    private static final List<String> FILES = List.of(
            "a.jpg",
            "in/a.jpg",
            "in/b.png",
            "in/x/c.jpg",
            "in/x/y/d.jpg",
            "in [old]/e.jpg",
            "s#/f.01.jpg",
            "s#/g.#.jpg",
            "s#/g.1.jpg");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            *.jpg           | a.jpg
            in/*.jpg        | a.jpg
            in/?.*          | a.jpg b.png
            in/*.{jpg,png}  | a.jpg b.png
            in/*/*.jpg      | x/c.jpg
            in/*//*.jpg     | x/c.jpg
            in/**/*.jpg     | a.jpg x/c.jpg x/y/d.jpg
            i*/b.png        | in/b.png
            in [old]/*.jpg  | e.jpg
            in [old]        | e.jpg
            /work/in/*.png  | b.png
            in/x/           | c.jpg y/d.jpg
            s#/f.##.jpg    | f.01.jpg
            s#/g.#.jpg     | g.#.jpg
            s*/f.%02d.jpg   | s#/f.01.jpg
            """)
    void aPatternFindsTheSameOnUnixAndWindows(String pattern, String expected) throws IOException {
        assertThat(found(Configuration.unix(), pattern)).containsExactlyInAnyOrder(expected.split(" "));
        String withDrive = pattern.replaceFirst("^/", "C:/");
        for (String typed : List.of(withDrive, withDrive.replace('/', '\\'))) {
            assertThat(found(Configuration.windows(), typed)).containsExactlyInAnyOrder(expected.split(" "));
        }
    }

    private static List<String> found(Configuration kind, String pattern) throws IOException {
        try (FileSystem system = Jimfs.newFileSystem(kind)) {
            for (String name : FILES) {
                Files.createDirectories(system.getPath(name).toAbsolutePath().getParent());
                Files.createFile(system.getPath(name));
            }
            return LocalFiles.list(InputSpec.of(system, pattern), system.getPath("out"), file -> {}).stream()
                    .map(FileEntry::name)
                    .toList();
        }
    }

    @Test
    void jimfsRefusesWildcardsInPathsAsWindowsDoes() throws IOException {
        try (FileSystem windows = Jimfs.newFileSystem(Configuration.windows())) {
            assertThatThrownBy(() -> windows.getPath("*.jpg")).isInstanceOf(InvalidPathException.class);
            assertThat(InputSpec.of(windows, "C:\\in\\*\\*.jpg")).hasToString("C:\\in\\*\\*.jpg");
        }
    }
}
