package dev.lensfx.studio;

import dev.lensfx.depth.Repair;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthPreview;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.FocusSelector;
import dev.lensfx.internal.depth.FrameMotion;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.job.Clip;
import dev.lensfx.internal.job.CocOptions;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.FocusTimeline;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.SceneLoader;
import dev.lensfx.internal.lens.LensSettings;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.pixels.NormalizedRect;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.render.SceneMaps;
import dev.lensfx.internal.setting.Keyframes;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.job.Spot;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The focus of any frame of a clip, for the studio. It depends on all the frames before, so those are kept as small
 * copies, through which a changed job runs again in a few milliseconds a frame. Their maps are neither repaired nor
 * smoothed, so the focus is close to the saved video's, and not the same to the last digit.
 */
final class ClipFocus {
    /** The longer side of the copies, at which a subject is found in any case. */
    private static final int SIDE = 192;

    private record Proxy(Scene withoutDepth, StoredDepth depth) {}

    private final Clip clip;
    private final DownloadListener downloads;
    private final List<Proxy> proxies = new ArrayList<>();
    private final List<Function<DisparityMap, FocalPlane>> planes = new ArrayList<>();
    private FocusTimeline timeline = new FocusTimeline();
    private List<String> tracked = List.of();
    private String reading = "";
    private @Nullable Scene first;
    private @Nullable FrameMotion motion;
    private @Nullable NormalizedPoint start;

    /** The last frame's map as it was loaded, and as it is read like the first. */
    private final IdentityHashMap<DepthPipeline, DepthPipeline> likeTheFirst = new IdentityHashMap<>();

    ClipFocus(Clip clip, DownloadListener downloads) {
        this.clip = clip;
        this.downloads = downloads;
    }

    /** Where the focus lay in the first frame; null if it has not been asked for. */
    @Nullable
    NormalizedPoint start() {
        return start;
    }

    /** A frame's scene with its focus. {@code progress} hears the share of the earlier frames that is done. */
    Scene focused(Scene scene, JobSpec job, DoubleConsumer progress) {
        int index = scene.frame().index();
        SceneLoader loader = new SceneLoader(job, downloads);
        Scene leader = first(job, loader);
        JobSpec small = forProxies(job, scene.picture());
        if (!small.words().equals(tracked)) {
            tracked = small.words();
            timeline = new FocusTimeline();
            planes.clear();
        }
        while (planes.size() <= index) {
            progress.accept((double) planes.size() / (index + 1));
            Proxy proxy = proxy(planes.size(), loader, leader.depth());
            Scene loaded = loader.withDepth(proxy.withoutDepth(), proxy.depth(), false);
            DepthPipeline depth = loaded.depth().repair(Repair.OFF).readLike(leader.depth());
            Scene next = timeline.next(loaded.with(loaded.maps().withDepth(depth, false, List.of())), small, false);
            Scene.ShotFocus focus = Objects.requireNonNull(next.focus());
            start = planes.isEmpty() ? focus.plane().point().place() : start;
            planes.add(focus.plane().detached());
        }
        likeTheFirst.keySet().retainAll(Set.of(scene.depth()));
        DepthPipeline depth = likeTheFirst.computeIfAbsent(scene.depth(), own -> own.readLike(leader.depth()));
        FocalPlane plane = planes.get(index).apply(depth.disparity());
        return scene.with(scene.maps()
                        .withDepth(
                                depth, scene.maps().estimated(), leader.maps().depthWarnings()))
                .at(scene.frame(), new Scene.ShotFocus(plane, plane));
    }

    private Scene first(JobSpec job, SceneLoader loader) {
        String wanted = new DepthOptions(job.values()).readingKey();
        if (first == null || !wanted.equals(reading)) {
            first = loader.load(clip.sources(0), clip.frame(0), null);
            reading = wanted;
            tracked = List.of();
        }
        return first;
    }

    private Proxy proxy(int index, SceneLoader loader, DepthPipeline leader) {
        if (index == proxies.size()) {
            Scene whole = loader.load(clip.sources(index), clip.frame(index), leader);
            Image picture = Drawing.reduced(whole.picture(), SIDE, SIDE);
            Image matte = whole.maps().matte();
            SceneMaps maps = new SceneMaps(
                    null, false, List.of(), null, matte == null ? null : Drawing.reduced(matte, SIDE, SIDE), null);
            StoredDepth depth = DepthPreview.reduced(whole.depth().stored(), picture.width(), picture.height());
            motion = new FrameMotion(picture, motion);
            if (motion.startsShot()) {
                // A small copy may suggest another subject than the whole frame does.
                NormalizedPoint subject =
                        new FocusSelector(whole.depth()).autoFocus().point().place();
                picture = picture.withMetadata(
                        new Metadata(picture.metadata().curve(), null, null, 1, new NormalizedRect(subject, 0, 0)));
            }
            proxies.add(new Proxy(new Scene(whole.name(), picture, maps, whole.frame(), null), depth));
        }
        return proxies.get(index);
    }

    /** Only what the focus depends on, with its points in percent. A sequence without picks holds its first focus. */
    private JobSpec forProxies(JobSpec job, Image whole) {
        SettingValues values = job.values();
        for (Setting<?> setting :
                Setting.join(LensSettings.ALL, List.of(CocOptions.RADIUS, CocOptions.BACKGROUND_RADIUS))) {
            values = values.without(setting);
        }
        Setting<Spot> point = new FocusOptions(values).point();
        Function<Spot, String> percent = spot -> 100 * spot.x().of(whole.width()) / whole.width() + "%,"
                + 100 * spot.y().of(whole.height()) / whole.height() + "%";
        Keyframes<Spot> keys = values.keys(point);
        if (values.has(point)) {
            values = values.withText(point, keys == null ? percent.apply(values.get(point)) : keys.format(percent));
        }
        boolean holds = clip.frame(0).origin() == Frame.Origin.FILES && !job.picksOverTime();
        return new JobSpec(job.verb(), holds ? values.with(FocusOptions.SEQUENCE, true) : values, Map.of());
    }
}
