package dev.lensfx.internal.batch;

import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.text.Json;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.Map;

/** A line of a batch's report: one JSON object, as docs/batch.md defines it. */
public final class BatchReport {
    private static final int VERSION = 1;

    private BatchReport() {}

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
        result.error().ifPresent(error -> fields.put("error", error.to(audience)));
        fields.put("warnings", result.warnings(audience));
        Map<String, Double> times = new LinkedHashMap<>();
        result.milliseconds().forEach((stage, time) -> times.put(stage, Math.round(10 * time) / 10.0));
        fields.put("ms", times);
        result.notes().forEach(fields::putIfAbsent);
        return Json.of(fields) + "\n";
    }
}
