package dev.lensfx.internal.job;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.batch.BatchFingerprint;
import dev.lensfx.internal.batch.MapKind;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.lens.Aperture;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.lens.LensSettings;
import dev.lensfx.internal.lens.LensTable;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.setting.FlagType;
import dev.lensfx.internal.setting.Moment;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.io.WriteOptions;
import java.io.File;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A verb and the values of its settings: what is done to each picture. Every front end makes one of these.
 *
 * @param typed the options that affect the pixels, by name, as they were typed on the command line. Release 0.1.0
 *     hashed this text into its batch states, so it is needed to resume them
 */
public record JobSpec(Verb verb, SettingValues values, Map<String, String> typed) implements Serializable {
    public static JobSpec of(Verb verb) {
        return new JobSpec(verb, SettingValues.NONE, Map.of());
    }

    /** The verb that the command line knows by this name. */
    public static JobSpec of(String name) {
        Verb verb = Verb.named(name);
        if (verb == null) {
            String known = Arrays.stream(Verb.values()).map(Text::word).collect(Collectors.joining(", "));
            throw new IllegalArgumentException("there is no verb '" + name + "', only " + known);
        }
        return of(verb);
    }

    /** With this value. Verbs may differ in a setting's range, so the verb's own setting of that name checks it. */
    @SuppressWarnings("unchecked") // Settings of one name have one type, which JobTest checks.
    public <T> JobSpec with(Setting<T> setting, T value) {
        Setting<?> own =
                declared(setting.name()).orElseThrow(() -> UsageException.of(Text.word(verb), " has no ", setting));
        return new JobSpec(verb, values.with((Setting<T>) own, value), Map.of());
    }

    /** With an option as it is typed on the command line. A flag takes {@code true} or {@code false}. */
    public JobSpec withText(String option, String text) {
        Setting<?> setting = declared(nameOf(option))
                .orElseThrow(() -> new IllegalArgumentException(Text.word(verb) + " has no option '" + option + "'"));
        if (!(setting.type() instanceof FlagType) || text.equals("true")) {
            return new JobSpec(verb, values.withText(setting, text), Map.of());
        }
        if (!text.equals("false")) {
            throw UsageException.of(setting, " must be true or false, not '", text, "'");
        }
        return without(setting);
    }

    private Optional<Setting<?>> declared(String name) {
        return verb.settings().stream()
                .filter(setting -> setting.name().equals(name))
                .findFirst();
    }

    /** The option without its leading dashes, if it has them. */
    static String nameOf(String option) {
        return option.startsWith("--") ? option.substring(2) : option;
    }

    /** Throws if the settings do not go together. It reads the aperture's picture, if there is one. */
    public ImageOperation operation() {
        String extension = values.find(FileOptions.FORMAT);
        if (extension != null) {
            checkBits(FileOptions.formatOf(extension));
        }
        ImageOperation first = verb.definition().operation(values);
        return !values.hasKeys()
                ? first
                : new ImageOperation(
                        context -> verb.definition()
                                .operation(valuesAt(context.frame()))
                                .prepare()
                                .apply(context),
                        first.warmUpEffect());
    }

    /** The settings of one frame, in which each setting with keys has its value at that time. */
    SettingValues valuesAt(Frame frame) {
        Moment time = frame.time();
        return time == null || !values.hasKeys()
                ? values
                : values.at(verb.settings(), time, values.get(TimeOptions.EASE));
    }

    /** The settings that have keys. */
    List<Setting<?>> keyed() {
        return verb.settings().stream()
                .filter(setting -> values.keys(setting) != null)
                .toList();
    }

    /** Whether keys pick things at points, so that a frame's focus depends on the frames before it. */
    public boolean picksOverTime() {
        return values.keys(FocusOptions.AT) != null || values.keys(FocusOptions.SUBJECT_AT) != null;
    }

    /** Throws if a key lies outside the clip. {@code end} has its last frame's number, and the time when it ends. */
    void checkKeys(Moment first, Moment end) {
        keyed().forEach(setting -> Objects.requireNonNull(values.keys(setting)).checkWithin(setting, first, end));
    }

    /** Like {@link #checkKeys}, for a clip that this one job renders. Options for keys then need keys. */
    void checkClip(Moment first, Moment end) {
        checkKeys(first, end);
        if (!picksOverTime()) {
            values.reject(
                    List.of(FocusOptions.PULL), "needs keys in ", FocusOptions.SUBJECT_AT, " or ", FocusOptions.AT);
        }
        if (!values.hasKeys()) {
            values.reject(List.of(TimeOptions.EASE, TimeOptions.FPS), "needs keys, such as '0s:1m 2s:4m'");
        }
    }

    /** Throws if it has keys, or another option that needs frames. */
    public void checkWithoutClip() {
        values.reject(
                keyed(),
                "has keys, which need several frames: a video or a sequence as the input, or as the "
                        + "output of one picture (out.mp4, out.####.png)");
        values.reject(List.of(TimeOptions.FRAMES), "needs a video or a sequence");
        checkClip(new Moment(0, 0), new Moment(0, 0));
    }

    /** Throws if the settings do not suit an output that is one file. */
    public void checkOutputFile(Path output) {
        ImageFormat format = ImageFormat.toWrite(output);
        checkBits(format);
        if (values.has(FileOptions.FORMAT) && FileOptions.formatOf(values.get(FileOptions.FORMAT)) != format) {
            throw UsageException.of(
                    FileOptions.FORMAT, " is for a folder of outputs; ", output, " names its own format");
        }
    }

    private void checkBits(ImageFormat format) {
        SampleType type = type();
        if (type != null && !format.holds(type)) {
            throw UsageException.of(
                    format, " cannot hold ", FileOptions.BITS, " ", values.text(FileOptions.BITS), "; TIFF holds all");
        }
    }

    public boolean usesDevice() {
        return verb.usesDevice();
    }

    /** Whether a picture that was given no map still needs its depth. */
    public boolean needsDepth() {
        return verb.hasFocus() && CocOptions.needsDepth(values);
    }

    /** Whether the picture's depth is loaded. {@code lensfx depth} loads it too, but takes no map from beside it. */
    boolean readsDepth() {
        return needsDepth() || verb == Verb.DEPTH;
    }

    /** Whether it works on a portrait's sharp original. A plain filter must not undo the phone's blur. */
    boolean usesOriginal() {
        return verb.hasFocus() || verb == Verb.DEPTH;
    }

    /** The location of the depth maps or masks that were named. */
    public @Nullable String maps() {
        return DepthOptions.wordFor(values) != null
                ? null
                : values.find(values.has(MaskOptions.MASK) ? MaskOptions.MASK : DepthOptions.DEPTH);
    }

    /** The location of the alpha mattes that were named. */
    public @Nullable String mattes() {
        return values.find(DepthOptions.MATTE);
    }

    /** The location of the focus masks that were named. */
    public @Nullable String focusMasks() {
        return values.find(CocOptions.FOCUS_MASK);
    }

    MapKind mapKind() {
        return values.has(MaskOptions.MASK) ? MapKind.MASK : MapKind.DEPTH;
    }

    /**
     * The settings that name one file for the whole job: the aperture's picture, a lens table, depth paint and the
     * depth model.
     */
    public List<Setting<String>> sideFiles() {
        return Stream.of(Aperture.PICTURE, LensTable.LENS, DepthOptions.PAINT, DepthOptions.MODEL)
                .filter(setting ->
                        values.has(setting) && !setting.type().words().contains(values.get(setting)))
                .toList();
    }

    public JobSpec without(Setting<?> setting) {
        return new JobSpec(verb, values.without(setting), Map.of());
    }

    /** Whether each frame's depth map is interpreted like the first frame's, as in a sequence or a focus pull. */
    public boolean followsFirstFrame() {
        return dependency() != BatchFingerprint.Dependency.NONE && needsDepth();
    }

    public BatchFingerprint.Dependency dependency() {
        if (FocusOptions.isFocusPull(values)) {
            return BatchFingerprint.Dependency.FIRST_FRAME_AND_INDEX;
        }
        return values.get(FocusOptions.SEQUENCE) || (values.hasKeys() && CocOptions.needsDepth(values))
                ? BatchFingerprint.Dependency.FIRST_FRAME
                : BatchFingerprint.Dependency.NONE;
    }

    /** The extension of the outputs in a folder; null for the inputs' own. */
    public @Nullable String format() {
        return verb == Verb.DEPTH ? values.getOr(FileOptions.FORMAT, "png") : values.find(FileOptions.FORMAT);
    }

    /** The sample type that was asked for; null for none. */
    public @Nullable SampleType type() {
        return values.find(FileOptions.BITS);
    }

    public ReadSettings reading() {
        return ReadSettings.of(values);
    }

    public WriteOptions writing() {
        WriteOptions options = WriteOptions.DEFAULT.quality(values.get(PictureWriter.QUALITY));
        return values.get(FileOptions.STRIP) ? options.strip() : options;
    }

    /**
     * The job as the words of a command line, without the options that are at their defaults. Equal jobs have equal
     * words.
     */
    public List<String> words() {
        List<String> words = new ArrayList<>(List.of(Text.word(verb)));
        for (Setting<?> setting : verb.settings()) {
            if (values.changes(setting)) {
                words.add(
                        "--" + setting.name() + (setting.type() instanceof FlagType ? "" : "=" + values.text(setting)));
            }
        }
        return words;
    }

    /**
     * The settings as text, for a batch's state. The first text has each value in its canonical form. The others are
     * what earlier releases stored: the values as they were typed, and without those that were then the defaults.
     */
    public List<String> fingerprints() {
        Map<String, String> byValue = byValue();
        StringBuilder stamps = new StringBuilder();
        for (Setting<String> setting : sideFiles()) {
            File file = new File(values.get(setting));
            stamps.append('\0').append(file.length()).append('@').append(file.lastModified());
        }
        Map<String, String> withoutOldDefault = new HashMap<>(byValue);
        withoutOldDefault.computeIfPresent(DepthOptions.RANGE.name(), (name, range) -> range.replace("m", ""));
        withoutOldDefault.remove(CocOptions.RADIUS.name(), "1.25%");
        Map<String, String> withoutOldDefaults = new HashMap<>(withoutOldDefault);
        if (maps() != null && !values.has(LensSettings.LOOK)) {
            withoutOldDefaults.remove(Highlights.AMOUNT.name(), "0");
        }
        return Stream.of(byValue, typed.isEmpty() ? byValue : typed, withoutOldDefault, withoutOldDefaults)
                .distinct()
                .limit(values.hasKeys() ? 1 : Long.MAX_VALUE)
                .map(options -> fingerprint(options) + stamps)
                .toList();
    }

    /** Whether it leaves the blur's size or the highlights to defaults that earlier releases had otherwise. */
    boolean usesNewDefaults() {
        return !values.hasKeys()
                && ((verb == Verb.DOF && BlurMethods.guessesHighlights(values))
                        || (needsDepth()
                                && CocOptions.sizesByBackground(values)
                                && !values.has(CocOptions.BACKGROUND_RADIUS)));
    }

    /**
     * Like the first of {@link #fingerprints}, but with the checksum of each side file in place of its path and time.
     */
    public String portableFingerprint(Function<String, Optional<String>> checksums) {
        Map<String, String> byValue = byValue();
        for (Setting<String> setting : sideFiles()) {
            byValue.put(setting.name(), checksums.apply(values.get(setting)).orElse(values.get(setting)));
        }
        return fingerprint(byValue);
    }

    private Map<String, String> byValue() {
        Map<String, String> byValue = new HashMap<>();
        for (Setting<?> setting : verb.settings()) {
            if (setting.role() != Setting.Role.INCIDENTAL && values.changes(setting) && values.keys(setting) == null) {
                byValue.put(setting.name(), values.text(setting));
            }
        }
        return byValue;
    }

    private String fingerprint(Map<String, String> options) {
        StringBuilder text = new StringBuilder(Text.word(verb)).append(values.has(MaskOptions.MASK) ? " masked" : "");
        new TreeMap<>(options)
                .forEach((name, value) ->
                        text.append('\0').append(name).append('=').append(value));
        if (DepthOptions.wordFor(values) != null) {
            text.append('\0').append(DepthOptions.wordFor(values));
        }
        return text.toString();
    }
}
