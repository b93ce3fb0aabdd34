package dev.lensfx.job;

import dev.lensfx.internal.batch.Result;
import dev.lensfx.internal.text.Message;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What a job decided for a picture that it has written. */
public final class Summary {
    private final Result result;

    Summary(Result result) {
        this.result = result;
    }

    /** The file that was written. */
    public Path output() {
        return Path.of(result.output());
    }

    /** Such as the {@code depth}, the {@code focus}, the {@code radius} and the {@code device}, as text. */
    public Map<String, String> notes() {
        return result.notes();
    }

    /** What looked wrong but did not stop it. */
    public List<String> warnings() {
        return result.warnings(Message.Reader.JOB);
    }

    /** The line that the command prints. */
    @Override
    public String toString() {
        return result.statusLine(Message.Reader.JOB);
    }
}
