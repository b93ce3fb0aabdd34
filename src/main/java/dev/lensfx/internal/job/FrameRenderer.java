package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.depth.video.FocusTracker;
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
import dev.lensfx.internal.views.Drawing;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Renders a video's frames in order, each with its maps. It keeps black bars and interlaced fields out of the blur. */
final class FrameRenderer {
    private static final int MOST_WARNINGS = 10;

    private final VideoInfo video;
    private final ImageOperation operation;
    private final RenderTarget target;
    private final BlackBars bars;
    private final boolean byFields;
    private final FocusTracker tracker;
    private final Map<String, String> notes = new LinkedHashMap<>();
    private final Set<Message> warnings = new LinkedHashSet<>();
    private @Nullable RenderInput previous;
    private int index;

    FrameRenderer(VideoInfo video, ImageOperation operation, RenderTarget target, BlackBars bars, boolean byFields) {
        this.video = video;
        this.operation = operation;
        this.target = target;
        this.bars = bars;
        this.byFields = byFields;
        this.tracker = new FocusTracker(video.secondsPerFrame() / (byFields ? 2 : 1));
    }

    VideoFrame render(VideoFrame frame, @Nullable MapSequence maps, @Nullable MapSequence mattes) {
        Image picture = frame.picture();
        MapSource map = maps == null ? null : withoutBars(maps.next(), picture);
        MapSource matte = mattes == null ? null : withoutBars(mattes.next(), picture);
        boolean sameMaps = maps != null && maps.isShared() && (mattes == null || mattes.isShared());
        Image result;
        if (byFields) {
            int parity = video.isTopFieldFirst() ? 0 : 1;
            Image earlier = render(frame.withPicture(Interlacing.bob(picture, parity)), map, matte, sameMaps);
            Image later = render(frame.withPicture(Interlacing.bob(picture, 1 - parity)), map, matte, map != null);
            result = parity == 0 ? Interlacing.weave(earlier, later) : Interlacing.weave(later, earlier);
        } else {
            result = render(frame, map, matte, sameMaps);
        }
        index++;
        result = bars.restore(result, picture);
        return frame.withPicture(result.channels() == 1 ? Drawing.inColour(result) : result);
    }

    /** @param sameMaps whether the maps are those of the previous picture, and need not be prepared again */
    private Image render(VideoFrame frame, @Nullable MapSource map, @Nullable MapSource matte, boolean sameMaps) {
        String name = String.valueOf(video.file().getFileName());
        RenderInput input = new RenderInput(ImageSource.of(name, bars.paintOver(frame.picture())), map, matte);
        if (sameMaps && previous != null) {
            input.shareDepthOf(previous);
        }
        RenderContext context = new RenderContext(input, index, Math.max(index + 1, video.frames()))
                .trackedBy(tracker)
                .withPixelAspect(frame.pixelAspect());
        Image result = operation.render(context, target);
        if (previous == null) {
            notes.putAll(context.notes());
        }
        previous = input;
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
        all.put("frames", Integer.toString(index));
        return all;
    }

    /** Each different warning that a frame gave. */
    Set<Message> warnings() {
        return warnings;
    }
}
