package dev.lensfx.job;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import org.junit.jupiter.api.Test;

/** What {@code dof} does with no options. */
class DefaultsTest {
    private static final Image NIGHT = paint(
            400,
            300,
            3,
            SampleType.UINT8,
            (x, y, channel) -> Math.min(1, 0.1 + 9 / (1 + Math.pow(Math.hypot(x - 330, y - 60), 2))));

    /** In millimetres: a subject at 2 m before a wall, and a sliver of foreground at 0.5 m. */
    private static Image distances(int shrink) {
        return paint(
                400 / shrink,
                300 / shrink,
                1,
                SampleType.UINT16,
                (x, y, channel) ->
                        (y * shrink > 280 ? 500 : Math.abs(x * shrink - 200) < 50 && y * shrink > 80 ? 2000 : 8000)
                                / 65535.0);
    }

    private static Image rendered(Job job, Image photo, Image depth) {
        return job.with(Option.DEPTH_KIND, DepthKind.DISTANCE)
                .with(Option.FOCUS, 2.0)
                .render(Input.of(photo).with(Option.DEPTH, depth), TestDevice.fastest())
                .image();
    }

    @Test
    void theBackgroundGetsTheBlurAndTheForegroundNoMore() {
        Image radii = rendered(Job.coc(), NIGHT, distances(1));
        assertThat(radii.sample(20, 20, 0)).isCloseTo(5, within(0.01f));
        assertThat(radii.sample(20, 295, 0)).isCloseTo(-5, within(0.01f));
        Image byRadius = rendered(Job.coc().with(Option.RADIUS, Length.percent(1.25)), NIGHT, distances(1));
        assertThat(byRadius.sample(20, 20, 0)).isCloseTo(1.25f, within(0.01f));
    }

    @Test
    void lightsAreRecoveredInAPhotoAndNotInARenderOrInFloats() {
        Job auto = Job.dof().with(Option.AUTO_HIGHLIGHTS, true);
        Job off = Job.dof().with(Option.HIGHLIGHTS, 0.0);
        Image floats = Image.of(400, 300, 3, NIGHT.toFloats());
        assertThat(difference(rendered(auto, NIGHT, distances(1)), rendered(off, NIGHT, distances(1))))
                .isGreaterThan(0.1);
        assertClose(rendered(Job.dof(), NIGHT, distances(4)), rendered(auto, NIGHT, distances(4)), 0);
        assertClose(rendered(Job.dof(), NIGHT, distances(1)), rendered(off, NIGHT, distances(1)), 0);
        assertClose(rendered(Job.dof(), floats, distances(4)), rendered(off, floats, distances(4)), 0);
    }
}
