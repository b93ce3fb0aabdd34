package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.system.Json;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** A line of a batch's report: one JSON object, as docs/batch.md defines it. */
public final class BatchReport {
    private static final int VERSION = 1;

    /** How the first line of every version begins. */
    private static final Pattern START = Pattern.compile("\\{\"version\":\\d+,\"status\":\"");

    private static final int START_BYTES = 64;

    /** Opens a file on any file system. */
    public interface Opener {
        InputStream open() throws IOException;
    }

    private BatchReport() {}

    /** Throws unless an existing file is a report or is empty. */
    public static void checkReplaceable(String file, Opener opener) {
        try (InputStream content = opener.open()) {
            String start = new String(content.readNBytes(START_BYTES), StandardCharsets.ISO_8859_1);
            if (!start.isEmpty() && !START.matcher(start).lookingAt()) {
                throw new IllegalArgumentException(file
                        + " exists and is not a report of lensfx, so it is not replaced; give the report another name");
            }
        } catch (IOException failure) {
            throw new LensFxException("cannot tell whether " + file + " is a report: " + Text.reason(failure), failure);
        }
    }

    /** Refuses a picture's name, so that a mistyped command cannot overwrite a photo with the report. */
    public static void checkName(String file) {
        if (ImageFormat.named(file).isPresent()) {
            throw new IllegalArgumentException("the report " + file + " has a picture's name; call it something.jsonl");
        }
    }

    public static String line(BatchResult result, Message.Audience audience) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("version", VERSION);
        fields.put("status", Text.word(result.status()));
        fields.put("input", result.input());
        result.map().ifPresent(map -> fields.put("map", map));
        fields.put("output", result.output());
        result.error(audience).ifPresent(error -> fields.put("error", error));
        fields.put("warnings", result.remarks().warnings(audience));
        Map<String, Double> times = new LinkedHashMap<>();
        result.remarks().milliseconds().forEach((stage, time) -> times.put(stage, Math.round(10 * time) / 10.0));
        fields.put("ms", times);
        result.remarks().notes().forEach(fields::putIfAbsent);
        return Json.of(fields) + "\n";
    }
}
