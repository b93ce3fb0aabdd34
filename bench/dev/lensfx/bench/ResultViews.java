package dev.lensfx.bench;

import dev.lensfx.internal.system.Text;
import java.util.List;
import java.util.Locale;

/** Results as a table and as a chart. */
final class ResultViews {
    private static final List<String> COLOURS =
            List.of("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00");
    private static final int LINE = 16;
    /** Where a ratio of 1 lies, and how wide a factor of 10 is. */
    private static final int EVEN = 480;

    private static final int DECADE = 140;

    private ResultViews() {}

    static String heading() {
        return String.format(
                Locale.ROOT,
                "%-18s %-10s %-7s %9s %8s %-13s %8s %7s %7s  %s",
                "case",
                "size",
                "kernels",
                "ms",
                "error",
                "peer",
                "peer ms",
                "ratio",
                "copies",
                "device");
    }

    /** {@code copies} is the time over that of a plain copy on the same device. */
    static String line(ResultRow row, List<ResultRow> all) {
        double copy = all.stream()
                .filter(other -> other.name().equals("copy")
                        && series(other).equals(series(row))
                        && other.size().equals(row.size()))
                .mapToDouble(ResultRow::ms)
                .findFirst()
                .orElse(Double.NaN);
        return String.format(
                Locale.ROOT,
                "%-18s %-10s %-7s %9.2f %8.2f %-13s %8.2f %7.3f %7s  %s",
                row.name(),
                row.size(),
                row.kernels(),
                row.ms(),
                row.errorMs(),
                row.peer(),
                row.peerMs(),
                row.ratio(),
                Double.isNaN(copy) ? "" : String.format(Locale.ROOT, "%.1f", row.ms() / copy),
                row.device());
    }

    /** An SVG of each time over its peer's, on a logarithmic scale. */
    static String chart(List<ResultRow> rows) {
        List<String> series = rows.stream().map(ResultViews::series).distinct().toList();
        List<String> cases = rows.stream().map(ResultViews::label).distinct().toList();
        int top = LINE * (series.size() + 4);
        int height = top + LINE * rows.size() + LINE / 2 * (cases.size() + 1);
        StringBuilder svg = new StringBuilder("<svg xmlns='http://www.w3.org/2000/svg' width='960' height='" + height
                + "' font-family='sans-serif' font-size='12'>\n");
        svg.append(bar(0, 0, 960, height, "white")).append(text(10, LINE, "Time over OpenCV's: left of 1 is faster"));
        for (int index = 0; index < series.size(); index++) {
            svg.append(bar(10, LINE * (index + 1) + 6, 10, 10, COLOURS.get(index % COLOURS.size())))
                    .append(text(26, LINE * (index + 2), series.get(index)));
        }
        for (int power = -2; power <= 3; power++) {
            svg.append(bar(EVEN + DECADE * power, top, 1, height - top, power == 0 ? "black" : "#ddd"));
            svg.append(text(EVEN + DECADE * power - 4, top - 6, Text.number(Math.pow(10, power))));
        }
        int y = top;
        for (String label : cases) {
            svg.append(text(10, y + LINE - 4, label));
            for (ResultRow row :
                    rows.stream().filter(each -> label(each).equals(label)).toList()) {
                int end = EVEN + (int) (DECADE * Math.max(-2, Math.min(3, Math.log10(row.ratio()))));
                svg.append(bar(
                        Math.min(end, EVEN),
                        y + 2,
                        Math.abs(end - EVEN),
                        LINE - 3,
                        COLOURS.get(series.indexOf(series(row)) % COLOURS.size())));
                svg.append(text(Math.max(end, EVEN) + 5, y + LINE - 4, Text.number(row.ratio(), 2)));
                y += LINE;
            }
            y += LINE / 2;
        }
        return svg.append("</svg>\n").toString();
    }

    private static String series(ResultRow row) {
        return row.device() + ", " + row.kernels();
    }

    private static String label(ResultRow row) {
        return row.name() + " " + row.size();
    }

    private static String bar(int x, int y, int width, int height, String colour) {
        return "<rect x='" + x + "' y='" + y + "' width='" + width + "' height='" + height + "' fill='" + colour
                + "'/>\n";
    }

    private static String text(int x, int y, String text) {
        return "<text x='" + x + "' y='" + y + "'>"
                + text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;") + "</text>\n";
    }
}
