package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.FileSource;
import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.MapSource;
import dev.lensfx.internal.batch.MemorySource;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Result;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.render.SceneMaps;
import dev.lensfx.internal.setting.Moment;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.internal.video.BlackBars;
import dev.lensfx.internal.video.Interlacing;
import dev.lensfx.internal.video.VideoFrame;
import dev.lensfx.internal.video.VideoInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Renders a video's frames in order, each with its maps. It keeps black bars and interlaced fields out of the blur. */
final class FrameRenderer {

    /**
     * A frame that is ready to render.
     *
     * @param scenes the frame itself, or its earlier and its later field
     */
    record LoadedFrame(VideoFrame frame, List<Scene> scenes) {
        int number() {
            return scenes.get(0).frame().index();
        }
    }

    private final VideoInfo video;
    private final Pipeline pipeline;
    private final RenderTarget target;
    private final BlackBars bars;
    private final boolean byFields;
    private final FocusTimeline timeline = new FocusTimeline();
    private final Remarks remarks = new Remarks();
    private double firstSeconds;

    /** Those of the first frame, if one set of maps serves all. */
    private @Nullable SceneMaps sharedMaps;

    private @Nullable Image focusMask;
    private int loadedFrames;
    private int renderedFrames;

    FrameRenderer(VideoInfo video, Pipeline pipeline, RenderTarget target, BlackBars bars, boolean byFields) {
        this.video = video;
        this.pipeline = pipeline;
        this.target = target;
        this.bars = bars;
        this.byFields = byFields;
    }

    /** Does the work that needs no device. It may run on another thread while the previous frame is rendered. */
    LoadedFrame load(VideoFrame frame, @Nullable MapSequence maps, @Nullable MapSequence mattes) {
        MapSource map = maps == null ? null : withoutBars(maps.next(), frame.picture());
        MapSource matte = mattes == null ? null : withoutBars(mattes.next(), frame.picture());
        firstSeconds = loadedFrames == 0 ? frame.seconds() : firstSeconds;
        double seconds = frame.seconds() - firstSeconds;
        Scene first = load(byFields ? field(frame, 0) : frame, seconds, map, matte, sharedMaps);
        if (maps != null && maps.isShared() && (mattes == null || mattes.isShared())) {
            sharedMaps = first.maps();
        }
        List<Scene> scenes = new ArrayList<>(List.of(first));
        if (byFields) {
            // A map serves both fields. Without one, each has its own estimate.
            scenes.add(
                    map == null
                            ? load(field(frame, 1), seconds + video.secondsPerFrame() / 2, null, matte, null)
                            : new Scene(
                                    first.name(),
                                    pictureOf(field(frame, 1)),
                                    first.maps(),
                                    first.frame(),
                                    first.focus()));
        }
        loadedFrames++;
        return new LoadedFrame(frame, scenes);
    }

    /** @param order 0 for the earlier field, and 1 for the later */
    private VideoFrame field(VideoFrame frame, int order) {
        return frame.withPicture(Interlacing.bob(frame.picture(), video.isTopFieldFirst() ? order : 1 - order));
    }

    private Image pictureOf(VideoFrame frame) {
        return Pixels.withProjection(bars.paintOver(frame.picture()), video.projection());
    }

    /** {@code known} spares loading and repairing maps that an earlier picture had too. */
    private Scene load(
            VideoFrame frame,
            double seconds,
            @Nullable MapSource map,
            @Nullable MapSource matte,
            @Nullable SceneMaps known) {
        String name = String.valueOf(video.file().getFileName());
        Image picture = pictureOf(frame);
        Frame place = new Frame(
                loadedFrames,
                Math.max(loadedFrames + 1, video.frames()),
                Frame.Origin.VIDEO,
                Moment.of(loadedFrames, seconds),
                frame.pixelAspect());
        if (known != null) {
            return timeline.next(new Scene(name, picture, known, place, null), pipeline.job(), false);
        }
        Scene scene = pipeline.load(
                new Sources(MemorySource.of(picture, name, pipeline.job().reading()), map, matte, null),
                place,
                timeline);
        return timeline.next(scene.with(scene.maps().withFocusMask(focusMask(picture))), pipeline.job(), true);
    }

    /** A video's frames are not paired with files, so one picture corrects them all. */
    private @Nullable Image focusMask(Image picture) {
        String location = pipeline.job().focusMasks();
        if (focusMask == null && location != null) {
            InputSpec named = InputSpec.of(location);
            if (named.isSeveral() || VideoInfo.isVideoName(location)) {
                throw UsageException.of(
                        "for a video, ", CocOptions.FOCUS_MASK, " takes one picture for all frames, not ", location);
            }
            focusMask = new FileSource(named.path(), pipeline.job().reading()).mask(picture);
        }
        return focusMask;
    }

    VideoFrame render(LoadedFrame loaded) {
        Image result = render(loaded.scenes().get(0));
        if (byFields) {
            Image later = render(loaded.scenes().get(1));
            result = video.isTopFieldFirst() ? Interlacing.weave(result, later) : Interlacing.weave(later, result);
        }
        renderedFrames++;
        result = bars.restore(result, loaded.frame().picture());
        return loaded.frame().withPicture(result.channels() == 1 ? Drawing.inColour(result) : result);
    }

    private Image render(Scene scene) {
        Result result = pipeline.render(scene, target);
        remarks.addFrame(result.remarks());
        return result.image();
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

    /** The first frame's notes with the number of frames, and each different warning that a frame gave. */
    Remarks finish() {
        if (!bars.isEmpty()) {
            remarks.note("black bars", "kept");
        }
        remarks.note("frames", Integer.toString(renderedFrames));
        return remarks;
    }
}
