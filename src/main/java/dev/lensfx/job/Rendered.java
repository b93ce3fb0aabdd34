package dev.lensfx.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.render.Result;
import dev.lensfx.internal.system.Message;
import java.util.List;
import java.util.Map;

/** A picture that a job has rendered into memory, and what the job decided for it. */
public final class Rendered {

    private final Result result;

    Rendered(Result result) {
        this.result = result;
    }

    /** The finished picture. */
    public Image image() {
        return result.image();
    }

    /** Such as the {@code depth}, the {@code focus}, the {@code radius} and the {@code device}, as text. */
    public Map<String, String> notes() {
        return result.remarks().notes();
    }

    /** What looked wrong but did not stop it. */
    public List<String> warnings() {
        return result.remarks().warnings(Message.Audience.JOB);
    }
}
