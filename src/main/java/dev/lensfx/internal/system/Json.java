package dev.lensfx.internal.system;

import java.io.IOException;
import java.io.Reader;
import java.util.Map;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.jr.ob.JSON;

/** JSON as maps, lists, strings, numbers and booleans. */
public final class Json {
    private static final JSON JACKSON = JSON.builder(JsonFactory.builder()
                    // A file's name may hold what some readers take for the end of a line, or what UTF-8 cannot encode.
                    .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                    .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
                    // A video's tags have any length, and their limit is checked after they are read.
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(Integer.MAX_VALUE)
                            .maxNameLength(Integer.MAX_VALUE)
                            .build())
                    .build())
            .enable(JSON.Feature.WRITE_NULL_PROPERTIES)
            .build();

    private Json() {}

    public static String of(Map<String, ?> members) {
        return JACKSON.asString(members);
    }

    /** Throws an IOException unless the text is a JSON object. */
    public static Map<String, Object> parse(Reader text) throws IOException {
        try {
            return JACKSON.mapFrom(text);
        } catch (JacksonException malformed) {
            throw new IOException(malformed.getOriginalMessage(), malformed);
        }
    }
}
