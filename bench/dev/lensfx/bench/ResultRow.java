package dev.lensfx.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** One line of a result file, which is CSV as in RFC 4180. */
record ResultRow(
        String name,
        String size,
        String device,
        String kernels,
        double ms,
        double errorMs,
        String peer,
        double peerMs) {
    private static final String HEADER = "case,size,device,kernels,ms,error_ms,peer,peer_ms";
    private static final Pattern FIELD = Pattern.compile("(?:^|,)(?:\"((?:[^\"]|\"\")*)\"|([^,]*))");

    double ratio() {
        return ms / peerMs;
    }

    static void write(Path file, List<ResultRow> rows) throws IOException {
        List<String> lines = new ArrayList<>(List.of(HEADER));
        for (ResultRow row : rows) {
            lines.add(String.format(
                    Locale.ROOT,
                    "%s,%s,%s,%s,%.3f,%.3f,%s,%.3f",
                    quoted(row.name),
                    quoted(row.size),
                    quoted(row.device),
                    quoted(row.kernels),
                    row.ms,
                    row.errorMs,
                    quoted(row.peer),
                    row.peerMs));
        }
        Files.write(file, lines);
    }

    private static String quoted(String text) {
        return text.contains(",") || text.contains("\"") ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    static List<ResultRow> read(Path file) throws IOException {
        // A spreadsheet may have added a byte-order mark and empty rows.
        List<String> lines = Files.readString(file)
                .replace("\uFEFF", "")
                .lines()
                .filter(line -> !line.matches("[\\s,]*"))
                .toList();
        if (lines.isEmpty() || !String.join(",", fields(lines.get(0))).equals(HEADER)) {
            throw new IllegalArgumentException(file + " does not start with " + HEADER);
        }
        List<ResultRow> rows = new ArrayList<>();
        for (String line : lines.subList(1, lines.size())) {
            List<String> f = fields(line);
            if (f.size() != 8 || !String.join(" ", f.get(4), f.get(5), f.get(7)).matches("(?:(?:[\\d.]+|NaN) ?){3}")) {
                throw new IllegalArgumentException(file + " has a line that is no result: " + line);
            }
            rows.add(new ResultRow(
                    f.get(0),
                    f.get(1),
                    f.get(2),
                    f.get(3),
                    Double.parseDouble(f.get(4)),
                    Double.parseDouble(f.get(5)),
                    f.get(6),
                    Double.parseDouble(f.get(7))));
        }
        return rows;
    }

    private static List<String> fields(String line) {
        return FIELD.matcher(line)
                .results()
                .map(field -> field.group(1) != null
                        ? field.group(1).replace("\"\"", "\"")
                        : field.group(2).strip())
                .toList();
    }
}
