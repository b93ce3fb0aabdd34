package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.lensfx.Fixtures;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.system.Text;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The docs say what the product does. */
public class DocsTest {
    private static final String COMMANDS_INTRO = """
            # Commands

            This page is what `--help` prints. The exit status is 0 when all is done, 1 if an input or
            the device failed, and 2 for wrong usage. `LENSFX_JAVA_OPTS` passes options to the JVM.
            """;

    @TempDir
    Path folder;

    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            return Stream.concat(
                            Stream.of(Path.of("README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")))
                    .toList();
        }
    }

    private static List<String> find(Path page, String pattern) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(page))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    /** Each Java block of a page, as a program called Example. */
    public static List<String> examples(Path page) throws IOException {
        String imports = Stream.of("batch", "depth", "effect", "image", "io", "job")
                .map(name -> "import dev.lensfx." + name + ".*;\n")
                .collect(Collectors.joining());
        return find(page, "(?s)```java\n(.*?)```").stream()
                .map(body -> body.startsWith("import")
                        ? body
                        : imports + "import java.nio.file.Path;\nimport java.util.List;\n"
                                + "public class Example { public static void main(String[] words) {\n" + body + "}}\n")
                .toList();
    }

    @Test
    void theJavaExamplesCompile() throws IOException {
        List<String> all = new ArrayList<>();
        for (Path page : pages()) {
            all.addAll(examples(page));
        }
        assertThat(all).isNotEmpty().allSatisfy(example -> {
            Path source = Files.writeString(folder.resolve("Example.java"), example);
            assertThat(ToolProvider.getSystemJavaCompiler()
                            .run(
                                    null,
                                    null,
                                    null,
                                    "-proc:none",
                                    "-cp",
                                    System.getProperty("java.class.path"),
                                    source.toString()))
                    .isZero();
        });
    }

    @Test
    void theCommandsParseAndTheLinksLeadSomewhere() throws IOException {
        for (Path page : pages()) {
            for (String command : find(page, "lensfx ((?:dof|hexagon|bloom|blur|dilate) [^`#\n]* -o [^`#\n ]+)")) {
                if (!command.contains("INPUT")) {
                    assertThatCode(() -> Request.parse(Fixtures.shellWords(command))
                                    .job()
                                    .operation())
                            .as("%s: the options of lensfx %s parse and go together", page, command)
                            .doesNotThrowAnyException();
                }
            }
            for (String link : find(page, "\\]\\(([^)#:]+)[#)]")) {
                assertThat(page.resolveSibling(link)).exists();
            }
        }
    }

    @Test
    void theCommandsPageIsTheHelp() throws IOException {
        StringBuilder page = new StringBuilder(
                COMMANDS_INTRO + "\n```text\n" + CommandLineTest.run("--help").out() + "```\n");
        for (String name : Stream.concat(Stream.of(Verb.values()).map(Text::word), Stream.of("studio", "devices"))
                .toList()) {
            page.append("\n## ")
                    .append(name)
                    .append("\n\n```text\n")
                    .append(CommandLineTest.run(name, "--help").out())
                    .append("```\n");
        }
        assertThat(Files.writeString(Path.of("target/commands.md"), page))
                .hasSameTextualContentAs(Path.of("docs/commands.md"));
    }

    @Test
    void theDevelopmentPageNamesEveryPackageAndOnlyClassesThatExist() throws IOException {
        Path page = Path.of("docs/development.md");
        Path root = Path.of("src/main/java/dev/lensfx");
        List<Path> sources;
        try (Stream<Path> files = Files.walk(Path.of("src"))) {
            sources = files.filter(file -> file.toString().endsWith(".java")).toList();
        }
        assertThat(find(page, "`([A-Z][a-z]\\w*)(?:\\.\\w+)?`"))
                .isNotEmpty()
                .isSubsetOf(sources.stream()
                        .map(file -> file.getFileName().toString().replace(".java", ""))
                        .toList());
        assertThat(sources.stream()
                        .filter(file -> file.startsWith(root) && !file.endsWith("package-info.java"))
                        .map(file ->
                                root.relativize(file.getParent()).toString().replace(File.separatorChar, '.'))
                        .filter(name -> !name.isEmpty() && !name.startsWith("internal.effects."))
                        .distinct())
                .isSubsetOf(find(page, "`([a-z.]+)`"));
    }

    /** The Maven project of docs/library.md. */
    public static String examplePom() throws IOException {
        return find(Path.of("docs/library.md"), "(?s)```xml\n(.*?)```").get(0);
    }
}
