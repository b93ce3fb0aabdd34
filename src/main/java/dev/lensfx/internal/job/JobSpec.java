package dev.lensfx.internal.job;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.batch.Frames;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.effects.lens.LensSettings;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.job.verbs.BlurChoices;
import dev.lensfx.internal.job.verbs.DepthChoices;
import dev.lensfx.internal.job.verbs.FileChoices;
import dev.lensfx.internal.job.verbs.MaskChoices;
import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.pairing.Pairing;
import dev.lensfx.internal.setting.Flag;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.text.Misuse;
import dev.lensfx.internal.text.Text;
import dev.lensfx.io.WriteOptions;
import java.io.File;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A verb and the values of its settings: all that is to be done to each picture. Every front end makes one of these.
 *
 * @param typed the look's options as a command line spelt them, by name. Batch states of release 0.1.0 hold that
 */
public record JobSpec(Verb verb, Values values, Map<String, String> typed) implements Serializable {
    public static JobSpec of(Verb verb) {
        return new JobSpec(verb, Values.NONE, Map.of());
    }

    /** The verb's own setting of that name checks the value. */
    @SuppressWarnings("unchecked") // Settings of one name have one type, which JobTest checks.
    public <T> JobSpec with(Setting<T> setting, T value) {
        for (Setting<?> own : verb.settings()) {
            if (own.name().equals(setting.name())) {
                return new JobSpec(verb, values.with((Setting<T>) own, value), Map.of());
            }
        }
        throw Misuse.of(Text.word(verb), " has no ", setting);
    }

    /** Throws if the settings do not go together. It reads the aperture's picture, if there is one. */
    public Work work(Downloads downloads) {
        String extension = values.find(FileChoices.FORMAT);
        if (extension != null) {
            checkBits(FileChoices.formatOf(extension));
        }
        return verb.rules().work(values, downloads);
    }

    /** Throws if the settings do not suit an output that is one file. */
    public void checkOutputFile(Path output) {
        Format format = Format.toWrite(output);
        checkBits(format);
        if (values.has(FileChoices.FORMAT) && FileChoices.formatOf(values.get(FileChoices.FORMAT)) != format) {
            throw Misuse.of(FileChoices.FORMAT, " is for a folder of outputs; ", output, " names its own format");
        }
    }

    private void checkBits(Format format) {
        SampleType type = type();
        if (type != null && !format.holds(type)) {
            throw Misuse.of(
                    format, " cannot hold ", FileChoices.BITS, " ", values.text(FileChoices.BITS), "; TIFF holds all");
        }
    }

    public boolean usesDevice() {
        return verb.rules().usesDevice();
    }

    /** Whether a picture that was given no map still needs its depth. */
    public boolean needsDepth() {
        return verb.rules().needsDepth(values);
    }

    /** The location of the depth maps or masks that were named. */
    public @Nullable String maps() {
        return DepthChoices.forcesEstimate(values)
                ? null
                : values.find(values.has(MaskChoices.MASK) ? MaskChoices.MASK : DepthChoices.DEPTH);
    }

    /** The location of the mattes that were named. */
    public @Nullable String mattes() {
        return values.find(DepthChoices.MATTE);
    }

    public Pairing.Kind mapKind() {
        return values.has(MaskChoices.MASK) ? Pairing.Kind.MASK : Pairing.Kind.DEPTH;
    }

    /** The settings that name one more file for all pictures, such as the aperture. */
    public List<Setting<String>> sideFiles() {
        return Stream.of(LensSettings.APERTURE, DepthChoices.MODEL)
                .filter(values::has)
                .toList();
    }

    public JobSpec without(Setting<?> setting) {
        return new JobSpec(verb, values.without(setting), Map.of());
    }

    /** Whether each frame's depth is read like the first one's. */
    public boolean followsFirstFrame() {
        return link() != Frames.Link.NONE && needsDepth();
    }

    public Frames.Link link() {
        return BlurChoices.link(values);
    }

    /** The extension of the outputs in a folder; null for the inputs' own. */
    public @Nullable String format() {
        return values.has(FileChoices.FORMAT)
                ? values.get(FileChoices.FORMAT)
                : verb.rules().format();
    }

    /** The sample type that was asked for. */
    public @Nullable SampleType type() {
        return values.find(FileChoices.BITS);
    }

    public ReadRules reading() {
        return ReadRules.of(values);
    }

    public WriteOptions writing() {
        WriteOptions options = WriteOptions.DEFAULT.quality(values.get(PictureWriter.QUALITY));
        return values.get(FileChoices.STRIP) ? options.strip() : options;
    }

    /** The verb and what is not at its default, as the words of a command line. Equal jobs have equal words. */
    public List<String> words() {
        List<String> words = new ArrayList<>(List.of(Text.word(verb)));
        for (Setting<?> setting : verb.settings()) {
            if (values.changes(setting)) {
                words.add("--" + setting.name() + (setting.type() instanceof Flag ? "" : "=" + values.text(setting)));
            }
        }
        return words;
    }

    /** All that decides an output, apart from its picture and its map: by value, and then as it was typed. */
    public List<String> fingerprints() {
        Map<String, String> byValue = byValue();
        StringBuilder stamps = new StringBuilder();
        for (Setting<String> named : sideFiles()) {
            File file = new File(values.get(named));
            stamps.append('\0').append(file.length()).append('@').append(file.lastModified());
        }
        return typed.isEmpty() || typed.equals(byValue)
                ? List.of(fingerprint(byValue) + stamps)
                : List.of(fingerprint(byValue) + stamps, fingerprint(typed) + stamps);
    }

    /** The first fingerprint, but with each side file known by its content, wherever it lies. */
    public String lastingFingerprint(Function<String, Optional<String>> checksums) {
        Map<String, String> byValue = byValue();
        for (Setting<String> named : sideFiles()) {
            byValue.put(named.name(), checksums.apply(values.get(named)).orElse(values.get(named)));
        }
        return fingerprint(byValue);
    }

    private Map<String, String> byValue() {
        Map<String, String> byValue = new HashMap<>();
        for (Setting<?> setting : verb.settings()) {
            if (setting.role() != Setting.Role.INCIDENTAL && values.changes(setting)) {
                byValue.put(setting.name(), values.text(setting));
            }
        }
        return byValue;
    }

    private String fingerprint(Map<String, String> options) {
        StringBuilder text = new StringBuilder(Text.word(verb)).append(values.has(MaskChoices.MASK) ? " masked" : "");
        new TreeMap<>(options)
                .forEach((name, value) ->
                        text.append('\0').append(name).append('=').append(value));
        if (DepthChoices.forcesEstimate(values)) {
            text.append('\0').append(DepthChoices.ESTIMATE);
        }
        return text.toString();
    }
}
