package dev.lensfx.internal.depth.estimate;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;

/**
 * A server's answer to one request. Closing it ends the connection.
 *
 * @param headers by their names in lower case
 */
record HttpAnswer(int status, Map<String, String> headers, InputStream body, Closeable connection)
        implements Closeable {
    /** Empty if it is missing. */
    String header(String name) {
        return headers.getOrDefault(name, "");
    }

    /** -1 if it is not stated. */
    long length() {
        return header("content-length").matches("\\d{1,18}") ? Long.parseLong(header("content-length")) : -1;
    }

    @Override
    public void close() throws IOException {
        connection.close();
    }
}
