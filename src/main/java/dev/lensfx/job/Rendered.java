package dev.lensfx.job;

import dev.lensfx.image.Image;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A picture that a job has rendered into memory, and what the job decided for it. */
public final class Rendered {
    private final Image image;
    private final Map<String, String> notes;
    private final List<String> warnings;

    Rendered(Image image, Map<String, String> notes, List<String> warnings) {
        this.image = image;
        this.notes = Collections.unmodifiableMap(notes);
        this.warnings = warnings;
    }

    /** The finished picture. */
    public Image image() {
        return image;
    }

    /** Such as the {@code depth}, the {@code focus}, the {@code radius} and the {@code device}, as text. */
    public Map<String, String> notes() {
        return notes;
    }

    /** What looked wrong but did not stop it. */
    public List<String> warnings() {
        return warnings;
    }
}
