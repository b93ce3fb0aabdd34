package dev.lensfx.internal.depth;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.depth.Repair;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.repair.EdgeError;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/**
 * A stored depth map, how to read it, and the picture to fit it to. The steps run once, when the {@link DisparityMap}
 * is first asked for. Immutable; {@code DepthMap} wraps it.
 */
public final class DepthPipeline {

    /** Networks change a picture's aspect ratio by up to about this factor. A larger mismatch gets a warning. */
    private static final double MOST_STRETCH = 1.25;

    private final StoredDepth stored;
    private final Image values;
    private final DepthMetadata metadata;
    private final DepthKindDetector detector;
    private final DisparityMap.Preparation choices;
    private final @Nullable DepthPipeline reference;
    private final @Nullable MaskImage matte;
    private @Nullable DisparityMap prepared;

    /** Null unless this is {@link #painted}. */
    private @Nullable DepthPipeline unpainted;

    private @Nullable DepthPaint paint;

    public DepthPipeline(StoredDepth stored) {
        this(
                stored,
                new DepthKindDetector(stored.values(), stored.origin()),
                DisparityMap.Preparation.OPEN,
                null,
                null);
    }

    private DepthPipeline(
            StoredDepth stored,
            DepthKindDetector detector,
            DisparityMap.Preparation choices,
            @Nullable DepthPipeline reference,
            @Nullable MaskImage matte) {
        if (stored.values().channels() != 1) {
            throw new IllegalArgumentException(
                    "a depth map has one channel, not " + stored.values().channels());
        }
        this.stored = stored;
        this.detector = detector;
        this.values = stored.values();
        this.metadata = stored.origin();
        this.choices = choices;
        this.reference = reference;
        this.matte = matte;
    }

    public DepthPipeline kind(DepthKind kind) {
        return with(new DisparityMap.Preparation(
                kind, choices.unit(), choices.holes(), choices.range(), choices.repair(), choices.picture()));
    }

    public DepthPipeline unit(double metres) {
        return with(new DisparityMap.Preparation(
                choices.kind(),
                DepthSettings.UNIT.check(metres),
                choices.holes(),
                choices.range(),
                choices.repair(),
                choices.picture()));
    }

    /** An EXR's Z has a unit, so with a real lens one that grows towards the camera is 1 / z, and no mere disparity. */
    public DepthPipeline forRealLens() {
        if (metadata.pass() == DepthMetadata.ZPass.NONE) {
            return this;
        }
        DepthKind kind = detector.reading(choices.kind(), null, Holes.AUTO).storedKind();
        return kind == DepthKind.NEAR_WHITE || (kind == DepthKind.NEAR_BLACK && choices.kind() == DepthKind.AUTO)
                ? kind(DepthKind.INVERSE)
                : this;
    }

    public DepthPipeline holes(Holes holes) {
        return with(new DisparityMap.Preparation(
                choices.kind(), choices.unit(), holes, choices.range(), choices.repair(), choices.picture()));
    }

    public DepthPipeline range(double near, double far, boolean inMetres) {
        if (!Double.isFinite(near) || Double.isNaN(far) || near == far) {
            throw new IllegalArgumentException("a depth range needs two different numbers");
        }
        DisparityMap.FixedRange range = new DisparityMap.FixedRange(near, far, inMetres);
        return with(new DisparityMap.Preparation(
                choices.kind(), choices.unit(), choices.holes(), range, choices.repair(), choices.picture()));
    }

    public DepthPipeline repair(Repair repair) {
        return with(new DisparityMap.Preparation(
                choices.kind(), choices.unit(), choices.holes(), choices.range(), repair, choices.picture()));
    }

    public DepthPipeline matte(MaskImage subject) {
        return new DepthPipeline(stored, detector, choices, reference, subject);
    }

    public DepthPipeline fitTo(Image picture) {
        return with(new DisparityMap.Preparation(
                choices.kind(), choices.unit(), choices.holes(), choices.range(), choices.repair(), picture));
    }

    /** In the size in which it is stored, without a picture or a matte. */
    public DepthPipeline unfitted() {
        return new DepthPipeline(
                stored,
                detector,
                new DisparityMap.Preparation(
                        choices.kind(), choices.unit(), choices.holes(), choices.range(), choices.repair(), null),
                reference,
                null);
    }

    public DepthPipeline readLike(DepthPipeline other) {
        DepthPipeline like = new DepthPipeline(stored, detector, choices, other, matte);
        return paint == null ? like : like.painted(paint.values());
    }

    /** With {@link DepthPaint} over it. Call it once the map is fitted. */
    public DepthPipeline painted(Image values) {
        DepthPipeline copy = with(choices);
        copy.unpainted = this;
        copy.paint = new DepthPaint(values);
        return copy;
    }

    @Nullable
    DepthPaint paint() {
        return paint;
    }

    DepthPipeline unpainted() {
        return unpainted == null ? this : unpainted;
    }

    private DepthPipeline with(DisparityMap.Preparation changed) {
        return new DepthPipeline(stored, detector, changed, reference, matte);
    }

    public int width() {
        Image picture = choices.picture();
        return (picture == null ? values : picture).width();
    }

    public int height() {
        Image picture = choices.picture();
        return (picture == null ? values : picture).height();
    }

    public List<Message> warnings() {
        List<Message> warnings = new ArrayList<>(metadata.warnings());
        if (reference == null && choices.kind() == DepthKind.AUTO) {
            Optional.ofNullable(detector.doubt(choices.unit() != null)).ifPresent(warnings::add);
        }
        if (reference == null && choices.holes() == Holes.AUTO) {
            Optional.ofNullable(detector.doubtAboutZeros(choices.kind())).ifPresent(warnings::add);
        }
        double own = (double) values.width() / values.height();
        double fitted = (double) width() / height();
        double stretch = Math.max(own / fitted, fitted / own);
        String sizes = metadata.name() + " is " + Text.size(values.width(), values.height()) + " but the picture is "
                + Text.size(width(), height());
        if (stretch > 1.05 && Math.abs(own * fitted - 1) < 0.03) {
            warnings.add(Message.of(sizes + ": it seems to be turned by 90 degrees"));
        } else if (stretch > MOST_STRETCH) {
            warnings.add(Message.of(sizes + ": it is stretched to fit, but may belong to another picture"));
        }
        return List.copyOf(warnings);
    }

    public StoredDepth stored() {
        return stored;
    }

    /** The picture that it is fitted to, if any. */
    public @Nullable Image picture() {
        return choices.picture();
    }

    /**
     * Whether it is a renderer's: distances in the picture's own size.
     *
     * @param measured also asks that its edges lie on the picture's. In a video that could change from frame to frame
     */
    public boolean isRendered(boolean measured) {
        DepthPipeline read = reference == null ? this : reference;
        if (values.width() != width()
                || values.height() != height()
                || read.detector
                                .reading(choices.kind(), choices.unit(), choices.holes())
                                .kind()
                        != DepthKind.DISTANCE) {
            return false;
        }
        EdgeError error = measured ? disparity().repairedError() : null;
        return error == null || error.isAntiAliasing();
    }

    public Image toNearWhite(SampleType type) {
        DisparityRange span = disparity().range();
        double scale = 1 / Math.max(span.width(), 1e-20);
        try (MatScope mats = new MatScope()) {
            Mat unit = mats.clamp(mats.floats(mats.of(disparity().field().whole()), scale, -span.far() * scale), 0, 1);
            return MatScope.toImage(mats.convert(unit, MatScope.depthOf(type), type.white(), 0));
        }
    }

    public synchronized DisparityMap disparity() {
        if (prepared == null) {
            prepared = paint == null ? prepare(null) : paint.over(unpainted().disparity());
        }
        return prepared;
    }

    /**
     * This map as a video's frame, prepared at once, with a filter on its disparity before the repair. A render's exact
     * depth gets no filter, and neither does a map whose repair is off.
     */
    public DepthPipeline filtered(UnaryOperator<Image> filter) {
        if (choices.repair() == Repair.OFF) {
            return this;
        }
        if (paint != null || isRendered(false)) {
            // The first frame is read like the later ones, or it alone would be registered.
            return reference == null ? readLike(this) : this;
        }
        DepthPipeline copy = with(choices);
        copy.prepared = prepare(filter);
        return copy;
    }

    private DisparityMap prepare(@Nullable UnaryOperator<Image> filter) {
        DisparityMap plain =
                DisparityMap.of(detector, choices, reference == null ? null : reference.disparity(), filter);
        Image own = choices.repair() == Repair.OFF || choices.picture() == null ? null : stored.matte();
        MaskImage subject = matte != null || own == null ? matte : MaskImage.of(own);
        return subject == null
                ? plain
                : plain.under(subject.fitTo(Objects.requireNonNullElse(choices.picture(), values))
                        .toMatte());
    }
}
