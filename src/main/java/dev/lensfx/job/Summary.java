package dev.lensfx.job;

import dev.lensfx.internal.job.JobRunner;
import dev.lensfx.internal.system.Message;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What a job decided for a picture or a video that it has written. */
public final class Summary {

    private final JobRunner.WrittenFile written;

    Summary(JobRunner.WrittenFile written) {
        this.written = written;
    }

    /** The file that was written. */
    public Path output() {
        return written.output();
    }

    /** Such as the {@code depth}, the {@code focus}, the {@code radius} and the {@code device}, as text. */
    public Map<String, String> notes() {
        return written.remarks().notes();
    }

    /** What looked wrong but did not stop it. */
    public List<String> warnings() {
        return written.remarks().warnings(Message.Audience.JOB);
    }

    /** The line that the command prints. */
    @Override
    public String toString() {
        return written.statusLine();
    }
}
