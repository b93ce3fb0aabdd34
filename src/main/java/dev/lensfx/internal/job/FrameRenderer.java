package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.FocusTracker;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.preview.Drawing;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.render.ImageSource;
import dev.lensfx.internal.render.MapSource;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderInput;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.video.BlackBars;
import dev.lensfx.internal.video.Interlacing;
import dev.lensfx.internal.video.VideoFrame;
import dev.lensfx.internal.video.VideoInfo;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Renders a video's frames in order, each with its maps. It keeps black bars and interlaced fields out of the blur. */
final class FrameRenderer {
    private static final int MOST_WARNINGS = 10;

    /**
     * A frame that is ready to render.
     *
     * @param pictures the frame itself, or its earlier and its later field
     */
    record PreparedFrame(VideoFrame frame, List<PreparedPicture> pictures) {}

    /**
     * @param sameMaps whether the maps are those of the previous picture, and need not be prepared again
     * @param lendsMaps whether they are those of the next picture too
     */
    record PreparedPicture(RenderContext context, boolean sameMaps, boolean lendsMaps) {}

    private final VideoInfo video;
    private final ImageOperation operation;
    private final RenderTarget target;
    private final BlackBars bars;
    private final boolean byFields;
    private final FocusTracker tracker;
    private final Map<String, String> notes = new LinkedHashMap<>();
    private final Set<Message> warnings = new LinkedHashSet<>();
    /** Kept only while the next picture may have the same maps, since it holds much memory. */
    private @Nullable RenderInput previous;

    private int preparedFrames;
    private int renderedFrames;

    FrameRenderer(VideoInfo video, ImageOperation operation, RenderTarget target, BlackBars bars, boolean byFields) {
        this.video = video;
        this.operation = operation;
        this.target = target;
        this.bars = bars;
        this.byFields = byFields;
        this.tracker = new FocusTracker(video.secondsPerFrame() / (byFields ? 2 : 1));
    }

    /** Does the work that needs no device. It may run on another thread while the previous frame is rendered. */
    PreparedFrame prepare(VideoFrame frame, @Nullable MapSequence maps, @Nullable MapSequence mattes) {
        Image picture = frame.picture();
        MapSource map = maps == null ? null : withoutBars(maps.next(), picture);
        MapSource matte = mattes == null ? null : withoutBars(mattes.next(), picture);
        boolean shared = maps != null && maps.isShared() && (mattes == null || mattes.isShared());
        boolean sameMaps = shared && preparedFrames > 0;
        List<PreparedPicture> pictures = byFields
                ? List.of(
                        new PreparedPicture(contextOf(field(frame, 0), map, matte), sameMaps, map != null),
                        new PreparedPicture(contextOf(field(frame, 1), map, matte), map != null, shared))
                : List.of(new PreparedPicture(contextOf(frame, map, matte), sameMaps, shared));
        for (PreparedPicture each : pictures) {
            if (!each.sameMaps()) {
                operation.prepare(each.context());
            }
        }
        preparedFrames++;
        return new PreparedFrame(frame, pictures);
    }

    /** @param order 0 for the earlier field, and 1 for the later */
    private VideoFrame field(VideoFrame frame, int order) {
        return frame.withPicture(Interlacing.bob(frame.picture(), video.isTopFieldFirst() ? order : 1 - order));
    }

    private RenderContext contextOf(VideoFrame frame, @Nullable MapSource map, @Nullable MapSource matte) {
        String name = String.valueOf(video.file().getFileName());
        Image picture = Pixels.withProjection(bars.paintOver(frame.picture()), video.projection());
        RenderInput input = new RenderInput(ImageSource.of(name, picture), map, matte);
        return new RenderContext(input, preparedFrames, Math.max(preparedFrames + 1, video.frames()))
                .trackedBy(tracker)
                .withPixelAspect(frame.pixelAspect());
    }

    VideoFrame render(PreparedFrame prepared) {
        Image result = render(prepared.pictures().get(0));
        if (byFields) {
            Image later = render(prepared.pictures().get(1));
            result = video.isTopFieldFirst() ? Interlacing.weave(result, later) : Interlacing.weave(later, result);
        }
        renderedFrames++;
        result = bars.restore(result, prepared.frame().picture());
        return prepared.frame().withPicture(result.channels() == 1 ? Drawing.inColour(result) : result);
    }

    private Image render(PreparedPicture picture) {
        RenderContext context = picture.context();
        if (picture.sameMaps() && previous != null) {
            context.input().shareDepthOf(previous);
        }
        Image result = operation.render(context, target);
        if (notes.isEmpty()) {
            notes.putAll(context.notes());
        }
        previous = picture.lendsMaps() ? context.input() : null;
        context.warnings().stream()
                .limit(Math.max(0, MOST_WARNINGS - warnings.size()))
                .forEach(warnings::add);
        return result;
    }

    /** What a map says of the bars is arbitrary, and must neither spread into the picture nor attract the focus. */
    private MapSource withoutBars(MapSource map, Image frame) {
        return new MapSource() {
            @Override
            public StoredDepth depth(Supplier<Image> painted) {
                StoredDepth depth = map.depth(() -> frame);
                return new StoredDepth(bars.paintOver(depth.values()), depth.origin(), depth.matte());
            }

            @Override
            public Image mask(Image painted) {
                return bars.paintOver(map.mask(frame));
            }
        };
    }

    /** The first frame's notes, and the number of frames so far. */
    Map<String, String> notes() {
        Map<String, String> all = new LinkedHashMap<>(notes);
        if (!bars.isEmpty()) {
            all.put("black bars", "kept");
        }
        all.put("frames", Integer.toString(renderedFrames));
        return all;
    }

    /** Each different warning that a frame gave. */
    Set<Message> warnings() {
        return warnings;
    }
}
