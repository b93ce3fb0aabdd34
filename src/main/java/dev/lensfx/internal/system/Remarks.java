package dev.lensfx.internal.system;

import java.io.Serializable;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** What is said about one picture on its way from file to file: decisions, warnings, and the time of each phase. */
public final class Remarks implements Serializable {

    private static final long serialVersionUID = 1L;
    private static final int MOST_FRAME_WARNINGS = 10;

    /** {@code WAIT} is for a free device, and {@code READ} is all the work before the result that needs none. */
    public enum Phase {
        READ,
        WAIT,
        RENDER,
        WRITE
    }

    private final LinkedHashMap<String, String> notes = new LinkedHashMap<>();
    private final LinkedHashSet<Message> warnings = new LinkedHashSet<>();
    private final EnumMap<Phase, Long> nanos = new EnumMap<>(Phase.class);

    /** Records a decision, such as the focus, for the status line and the report. */
    public void note(String name, String text) {
        notes.put(name, text);
    }

    /** Adds a warning, unless it has been given. Its parts are as for {@link Message#of}. */
    public void warn(Object... parts) {
        warnings.add(Message.of(parts));
    }

    /** For a video: it takes the first frame's notes, the first few different warnings of any frame, and all times. */
    public void addFrame(Remarks frame) {
        frame.nanos.forEach(this::addTime);
        if (notes.isEmpty()) {
            notes.putAll(frame.notes);
        }
        frame.warnings.stream()
                .limit(Math.max(0, MOST_FRAME_WARNINGS - warnings.size()))
                .forEach(warnings::add);
    }

    public void addTime(Phase phase, long nanoseconds) {
        nanos.merge(phase, nanoseconds, Long::sum);
    }

    /** Gives the phase that part of a total which no phase has yet. */
    public void addRest(Phase phase, long totalNanoseconds) {
        addTime(
                phase,
                totalNanoseconds
                        - nanos.values().stream().mapToLong(Long::longValue).sum());
    }

    public Map<String, String> notes() {
        return Collections.unmodifiableMap(notes);
    }

    public List<Message> warnings() {
        return List.copyOf(warnings);
    }

    public List<String> warnings(Message.Audience audience) {
        return warnings.stream().map(warning -> warning.to(audience)).toList();
    }

    /** By each phase's name; empty if nothing was timed. */
    public Map<String, Double> milliseconds() {
        Map<String, Double> times = new LinkedHashMap<>();
        for (Phase phase : nanos.isEmpty() ? new Phase[0] : Phase.values()) {
            times.put(Text.word(phase), nanos.getOrDefault(phase, 0L) / 1e6);
        }
        return Collections.unmodifiableMap(times);
    }

    /** The notes in one line. */
    public String line() {
        StringJoiner line = new StringJoiner("; ");
        notes.forEach((name, text) -> line.add(name + " " + text));
        return line.toString();
    }
}
