package dev.lensfx.internal.lens;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.setting.InputParser;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingType;
import dev.lensfx.internal.system.InputFiles;
import dev.lensfx.internal.system.MalformedFileException;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Resources;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A lens prescription: its spherical surfaces from the front. The format is PBRT's, with a fifth column for dispersion.
 *
 * @param description the first comment, or empty
 */
public record LensTable(List<Surface> surfaces, String description) {
    public static final List<String> BUILT_IN = List.of("angenieux", "biotar", "panchro", "petzval", "takumar");

    public static final Setting<String> LENS =
            Setting.of("lens", new LensNameType(), "lens: a real one, traced from its glass; see lensfx lenses");

    private static final int MOST_SURFACES = 64;
    private static final int MOST_BYTES = 64 << 10;
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)(e[-+]?\\d{1,3})?|[-+]?(inf|infinity|∞)");

    /**
     * One line of the table, in millimetres.
     *
     * @param radius 0 for the stop, and infinite for a flat surface
     * @param thickness to the next surface
     * @param index of refraction behind it, at 587.6 nm
     * @param abbe 0 for no dispersion
     */
    record Surface(double radius, double thickness, double index, double diameter, double abbe) {
        /** By Cauchy's formula. */
        double indexAt(double nanometres) {
            DoubleUnaryOperator term = length -> 1 / (length * length);
            double share = (term.applyAsDouble(nanometres) - term.applyAsDouble(587.6))
                    / (term.applyAsDouble(486.1) - term.applyAsDouble(656.3));
            return abbe == 0 ? index : index + (index - 1) / abbe * share;
        }

        double curvature() {
            return radius == 0 ? 0 : 1 / radius;
        }
    }

    /** A built-in name, or the path of a table. */
    private record LensNameType() implements SettingType<String> {
        @Override
        public String label() {
            return "NAME|TABLE";
        }

        @Override
        public String parse(Message.Source setting, String text) {
            String name = Text.normalized(InputParser.normalize(text), Normalizer.Form.NFD)
                    .replaceAll("\\p{M}", "");
            return BUILT_IN.contains(name) ? name : text;
        }

        @Override
        public String format(String value) {
            return value;
        }

        @Override
        public List<String> words() {
            return BUILT_IN;
        }
    }

    /** A built-in lens, or else the table in the file of this name. */
    public static LensTable named(String name) {
        if (BUILT_IN.contains(name)) {
            return parse(name, Resources.bytes(LensTable.class, name + ".txt"));
        }
        if (name.isEmpty() || !Files.exists(Path.of(name))) {
            throw UsageException.of(LENS, " '", name, "' is no file, and none of ", String.join(", ", BUILT_IN));
        }
        return InputFiles.read(Path.of(name), file -> {
            if (file.length() > MOST_BYTES) {
                throw new MalformedFileException("it is over the limit of 64 kB for a lens table");
            }
            return parse(name, file.toArray());
        });
    }

    static LensTable parse(String name, byte[] file) {
        // Spreadsheets save "Unicode text" as UTF-16, with a byte order mark.
        String text = new String(
                        file,
                        file.length > 0 && (file[0] & 0xfe) == 0xfe ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                .replace("\ufeff", "");
        List<String> lines = text.lines().toList();
        List<Surface> surfaces = new ArrayList<>();
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1);
            List<String> fields = fieldsOf(InputParser.normalize(line.replaceFirst("#.*", "")));
            boolean heading = surfaces.isEmpty()
                    && fields.stream().filter(NUMBER.asMatchPredicate()).count() < 3
                    && fields.stream().anyMatch(field -> field.matches(".*[\\p{L}=_-]{2}.*"));
            if (heading || fields.stream().allMatch(String::isEmpty)) {
                continue;
            }
            try {
                surfaces.add(surfaceOf(fields, surfaces));
            } catch (MalformedFileException wrong) {
                throw new LensFxException("cannot read " + name + ": line " + number + " " + wrong.getMessage(), wrong);
            }
        }
        if (surfaces.stream().noneMatch(surface -> surface.radius() == 0)) {
            throw new LensFxException("cannot read " + name + ": it has no stop, which is a line with radius 0");
        }
        return new LensTable(
                List.copyOf(surfaces),
                text.startsWith("#") ? lines.get(0).substring(1).strip() : "");
    }

    /** Where semicolons, tabs or spaces part the fields, a comma between digits is a decimal comma. */
    private static List<String> fieldsOf(String line) {
        String plain = Pattern.compile("\"([^\"]*)\"")
                .matcher(line)
                .replaceAll(quoted -> Matcher.quoteReplacement(quoted.group(1).replace(',', '.')));
        List<String> spaced = List.of(plain.split(",?\\s+,?"));
        String separator = plain.contains(";")
                ? ";"
                : spaced.size() >= 4 ? null : plain.contains("\t") ? "\t" : plain.contains(",") ? "," : null;
        return separator == null
                ? spaced
                : Stream.of(plain.split(separator)).map(String::strip).toList();
    }

    private static Surface surfaceOf(List<String> fields, List<Surface> before) {
        require(
                fields.size() == 4 || fields.size() == 5,
                "has " + fields.size()
                        + " fields, and needs a radius, a thickness, an index, a diameter and perhaps an Abbe number");
        double[] numbers = new double[5];
        for (int column = 0; column < fields.size(); column++) {
            String field = fields.get(column).replace(',', '.');
            // Air needs no index.
            require(
                    NUMBER.matcher(field).matches() || (field.isEmpty() && column == 2),
                    "has '" + fields.get(column) + "' in place of a number");
            numbers[column] = field.isEmpty()
                    ? 0
                    : field.matches(".*[f∞].*") ? Double.POSITIVE_INFINITY : Double.parseDouble(field);
        }
        Surface surface = new Surface(numbers[0], numbers[1], numbers[2] == 0 ? 1 : numbers[2], numbers[3], numbers[4]);
        require(before.size() < MOST_SURFACES, "is past the limit of " + MOST_SURFACES + " surfaces");
        require(
                surface.radius() != 0 || before.stream().noneMatch(other -> other.radius() == 0),
                "is a second stop; write inf for the radius of a flat surface");
        require(surface.thickness() >= 0 && surface.thickness() <= 1e4, "needs a thickness from 0 to 10000 mm");
        require(surface.index() >= 1 && surface.index() <= 5, "needs an index from 1 to 5, or 0 for air");
        require(surface.diameter() > 0 && surface.diameter() <= 1e4, "needs a diameter above 0, and up to 10000 mm");
        require(
                surface.abbe() == 0 || (surface.abbe() >= 5 && surface.abbe() <= 200),
                "needs an Abbe number from 5 to 200, or 0");
        return surface;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new MalformedFileException(otherwise);
        }
    }
}
