package dev.lensfx.internal.estimate;

import java.io.InputStream;
import java.util.Objects;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.Response;
import org.eclipse.jetty.util.component.LifeCycle;

/** A server's answer to one request. Closing it ends the connection. */
record HttpAnswer(Response response, InputStream body, HttpClient client) implements AutoCloseable {
    int status() {
        return response.getStatus();
    }

    /** Empty if it is missing. */
    String header(String name) {
        return Objects.requireNonNullElse(response.getHeaders().get(name), "");
    }

    /** -1 if it is not stated. */
    long length() {
        return response.getHeaders().getLongField("content-length");
    }

    @Override
    public void close() {
        LifeCycle.stop(client);
    }
}
