package dev.lensfx.internal.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Fixtures;
import dev.lensfx.cli.Main;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LambdaDesugarerTest {
    @TempDir
    Path folder;

    /** Every kind of target and of conversion. It is loaded a second time, from the rewritten files. */
    public static final class Samples implements Supplier<List<Object>> {
        private interface Greeter {
            default Supplier<String> greeting(String name) {
                return () -> getClass().getSuperclass().getSimpleName() + name;
            }
        }

        private final List<Object> results = new ArrayList<>();

        private Samples(long first) {
            results.add(first);
        }

        public Samples() {}

        private double half(double value) {
            return value / 2;
        }

        private static int code(int character) {
            return character;
        }

        @Override
        public List<Object> get() {
            long wide = 1L << 40;
            double fraction = 0.25;
            DoubleSupplier capturing = () -> wide + fraction + results.size();
            IntToDoubleFunction widening = this::half;
            Function<Integer, Double> unboxingAndWidening = this::half;
            ToIntFunction<Character> fromCharacter = Samples::code;
            ToLongFunction<String> unbound = String::length;
            ToIntFunction<Optional<Integer>> genericResult = Optional::orElseThrow;
            BiFunction<List<String>, Integer, String> ofInterface = List::get;
            Function<Long, Samples> privateConstructor = Samples::new;
            IntFunction<int[]> array = int[]::new;
            Consumer<Object> discarding = results::add;
            LongConsumer discardingWide = Math::abs;
            Supplier<Supplier<Long>> nested = () -> () -> wide;
            discardingWide.accept(-1);
            discarding.accept(List.of(
                    capturing.getAsDouble(),
                    widening.applyAsDouble(3),
                    unboxingAndWidening.apply(5),
                    fromCharacter.applyAsInt('a'),
                    unbound.applyAsLong("four"),
                    genericResult.applyAsInt(Optional.of(6)),
                    ofInterface.apply(List.of("a", "b"), 1),
                    privateConstructor.apply(7L).results,
                    array.apply(8).length,
                    nested.get().get(),
                    new Greeter() {}.greeting("!").get()));
            results.add(capturing.getClass().isHidden());
            return results;
        }
    }

    @Test
    void aDesugaredLambdaGivesWhatJavasOwnDoes() throws Exception {
        String own = getClass().getPackageName().replace('.', '/');
        copy(Path.of("target/test-classes"), own);
        LambdaDesugarer.desugar(folder, own);

        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
            Object samples =
                    loader.loadClass(Samples.class.getName()).getConstructor().newInstance();
            List<Object> expected = new Samples().get();
            assertThat(expected.get(1)).as("Java's own class is hidden").isEqualTo(true);
            assertThat(((Supplier<?>) samples).get()).isEqualTo(List.of(expected.get(0), false));
        }
    }

    @Test
    void everyClassOfTheLibraryStillVerifiesAndACommandWritesTheSameBytes() throws IOException {
        copy(Path.of("target/classes"), "dev/lensfx");
        LambdaDesugarer.desugar(folder, "dev/lensfx");
        String original = System.getProperty("java.class.path");
        String desugared = folder + File.pathSeparator + original;

        List<URL> path = new ArrayList<>();
        for (String entry : desugared.split(File.pathSeparator, -1)) {
            path.add(Path.of(entry).toUri().toURL());
        }
        try (URLClassLoader loader =
                        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
                Stream<Path> files = Files.walk(folder)) {
            List<String> names = files.map(file -> folder.relativize(file).toString())
                    .filter(name -> name.endsWith(".class"))
                    .map(name -> name.replace(".class", "").replace(File.separatorChar, '.'))
                    .toList();
            assertThat(names).filteredOn(name -> name.contains("$$Desugared")).hasSizeGreaterThan(500);
            // Reflection links a class, which verifies it, and does not initialise it.
            assertThat(names).allSatisfy(name -> loader.loadClass(name).getDeclaredMethods());
        }
        assertThat(render(desugared, "desugared.png")).hasSameBinaryContentAs(render(original, "original.png"));
    }

    private Path render(String classPath, String name) throws IOException {
        Path output = folder.resolve(name);
        List<String> words =
                Fixtures.java(Main.class, "dof", "testdata/formats/portrait.jpg", "-q", "-o", output.toString());
        words.set(words.indexOf("-cp") + 1, classPath);
        assertThat(Fixtures.run(words, Map.of()).status()).isZero();
        return output;
    }

    private void copy(Path root, String packageFolder) throws IOException {
        try (Stream<Path> files = Files.walk(root.resolve(packageFolder))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = folder.resolve(root.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.copy(file, copy);
            }
        }
    }
}
