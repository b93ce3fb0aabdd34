package dev.lensfx.internal.batch;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Focus;
import dev.lensfx.depth.Mask;
import dev.lensfx.depth.Matte;
import dev.lensfx.image.Image;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.access.DepthWarnings;
import dev.lensfx.internal.depth.estimate.Estimator;
import dev.lensfx.internal.depth.film.Film;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.text.Message;
import dev.lensfx.job.Length;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One rendering of one picture, and what has been said of it. Files are read when asked for. */
public final class Take {
    private final Sources sources;
    private final int index;
    private final int count;
    private final Map<String, String> notes = new LinkedHashMap<>();
    private final List<Message> warnings = new ArrayList<>();
    private @Nullable Preview preview;
    private @Nullable Film film;
    private DoubleConsumer progress = share -> {};

    public Take(Path file, @Nullable Path map, @Nullable Path matte, int index, int count, ReadRules rules) {
        this(
                new Sources(
                        file, map == null ? null : MapFile.at(map), matte == null ? null : MapFile.at(matte), rules),
                index,
                count);
    }

    public Take(Sources sources, int index, int count) {
        this.sources = sources;
        this.index = index;
        this.count = count;
    }

    /** {@code local} gives each of the pair's files as one on this machine. */
    public static Take of(Pair pair, Function<Entry, Path> local, int index, int count, ReadRules rules) {
        Entry map = pair.map();
        Entry matte = pair.matte();
        return new Take(
                local.apply(pair.picture()),
                map == null ? null : local.apply(map),
                matte == null ? null : local.apply(matte),
                index,
                count,
                rules);
    }

    /** Has it rendered at a preview's size. Its focus is still chosen in the whole map. */
    public Take reducedFor(Preview small) {
        preview = small;
        return this;
    }

    /** Makes it the next frame of a film. */
    public Take nextIn(Film whole) {
        film = whole;
        return this;
    }

    /** The listener hears how much is rendered, from 0 to 1, and may throw to stop that. */
    public Take telling(DoubleConsumer listener) {
        progress = listener;
        return this;
    }

    public @Nullable Film film() {
        return film;
    }

    public DoubleConsumer progress() {
        return progress;
    }

    public Sources sources() {
        return sources;
    }

    public Path file() {
        return sources.file();
    }

    public int index() {
        return index;
    }

    /** The same on every run, and another for each picture of a folder and each frame of a film. */
    public int seed() {
        return String.valueOf(file().getFileName()).hashCode() + (film == null ? 0 : index);
    }

    public int count() {
        return count;
    }

    /**
     * What is rendered. After {@link #depth()} has found the depth inside a photo, this is the photo's sharp original.
     */
    public Image picture() {
        return preview == null ? sources.picture() : preview.of(sources.picture());
    }

    /** The pixels of {@link #picture} for each pixel that the settings count. */
    public double scale() {
        return (double) Math.max(picture().width(), picture().height())
                / Math.max(sources.picture().width(), sources.picture().height());
    }

    /** A length in the pixels of {@link #picture}; a percentage is of its longer side. */
    public double pixels(Length length) {
        return scale()
                * length.of(
                        Math.max(sources.picture().width(), sources.picture().height()));
    }

    /** The same focus in a map of the size of {@link #picture}. */
    public Focus rendered(Focus focus) {
        return preview == null ? focus : preview.of(focus, picture());
    }

    /** The map that is paired with the picture, or else the one inside it, fitted to the picture. */
    public DepthMap depth() {
        return prepared("", () -> fitted(storedDepth()));
    }

    public DepthMap fitted(DepthMap own) {
        return own.fitTo(sources.picture());
    }

    /** Prepares the depth once for all takes with the same {@code key}, and notes its warnings. */
    public DepthMap prepared(String key, Supplier<DepthMap> preparing) {
        DepthMap depth = sources.prepared(key, preparing);
        warnings.addAll(DepthWarnings.DOOR.open().of(depth));
        return depth;
    }

    /** Like {@link #depth}, in its own size. */
    public DepthMap storedDepth() {
        return DepthAccess.DOOR.open().of(sources.storedDepth());
    }

    /** From now on its depth is estimated, whatever else there is. */
    public void estimateDepth(Estimator estimator) {
        sources.estimateDepth(estimator);
    }

    public boolean isEstimated() {
        return sources.isEstimated();
    }

    /** The map that is paired with the picture, as a mask fitted to it. */
    public Mask mask() {
        return Mask.of(sources.mask()).fitTo(picture());
    }

    /** Whether it was paired with a map, or carries its depth. */
    public boolean hasDepth() {
        return sources.hasDepth();
    }

    /** Fitted to the picture; null if none was named. */
    public @Nullable Matte matte() {
        Image matte = sources.matte();
        return matte == null ? null : Matte.of(matte).fitTo(picture());
    }

    public void note(String name, String text) {
        notes.put(name, text);
    }

    /** The parts as for {@link Message#of}. */
    public void warn(Object... parts) {
        warnings.add(Message.of(parts));
    }

    public Map<String, String> notes() {
        return notes;
    }

    public List<Message> warnings() {
        return warnings;
    }
}
