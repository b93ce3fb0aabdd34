package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.light;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.radii;
import static dev.lensfx.Pictures.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lensfx.image.Image;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApertureTest {
    private static Image bokeh(double radius, UnaryOperator<LensBlur> shape) {
        int side = 2 * (int) (1.5 * Math.abs(radius) + 12) + 1;
        return TestDevice.fastest()
                .apply(light(side, 1, 0), shape.apply(LensBlur.of(radii(side, side, (x, y) -> radius))));
    }

    private static double moment(Image bokeh, int powerX, int powerY) {
        int centre = bokeh.width() / 2;
        return sum(bokeh, 0, (x, y) -> Math.pow(x - centre, powerX) * Math.pow(y - centre, powerY));
    }

    @ParameterizedTest
    @CsvSource({"3, 0, 20", "3, 0, -20", "4, 45, 7.3", "6, 0, 11.6", "7, 20, 15", "16, -5, 23"})
    void aLightOpensIntoTheAntiAliasedPolygon(int blades, double angle, double radius) {
        Image bokeh = bokeh(radius, lens -> lens.blades(blades).angle(angle));
        double area = blades * radius * radius * Math.sin(2 * Math.PI / blades) / 2;
        double centre = bokeh.width() / 2.0;
        Image ideal = paint(bokeh.width(), bokeh.height(), 3, (x, y, channel) -> {
            // Only the pixels between the polygon's two circles are partly covered.
            double distance = Math.hypot(x + 0.5 - centre, y + 0.5 - centre);
            if (distance > Math.abs(radius) + 1 || distance < Math.abs(radius) * Math.cos(Math.PI / blades) - 1) {
                return distance > Math.abs(radius) ? 0 : 1 / area;
            }
            int inside = 0;
            for (int tap = 0; tap < 1024; tap++) {
                int tapRow = tap / 32;
                double dx = x - centre + (tap % 32 + 0.5) / 32;
                double dy = y - centre + (tapRow + 0.5) / 32;
                inside += ClassicEffectsTest.insidePolygon(
                                        dx, dy, blades, Math.abs(radius), angle + (radius < 0 ? 180 : 0))
                                > 0
                        ? 1
                        : 0;
            }
            return inside / 1024.0 / area;
        });
        assertThat(difference(bokeh, ideal) * area).isLessThan(0.04);
    }

    @Test
    void theSizeGrowsSmoothlyAndTheLightIsKept() {
        for (double radius = 3; radius < 130; radius *= 1.045) {
            Image bokeh = bokeh(radius, lens -> lens);
            double energy = moment(bokeh, 0, 0);
            double mean = moment(bokeh, 1, 0) / energy;
            assertThat(energy).as("radius %s", radius).isCloseTo(1, within(0.01));
            assertThat(2 * Math.sqrt(moment(bokeh, 2, 0) / energy - mean * mean))
                    .isCloseTo(radius, within(0.06 + 0.01 * radius));
        }
    }

    @Test
    void aRadiusOf512Works() {
        Image bokeh = bokeh(512, lens -> lens);
        double level = 1 / (Math.PI * 512 * 512);
        int centre = bokeh.width() / 2;
        assertThat(bokeh.sample(centre + 440, centre, 0) / level).isCloseTo(1, within(0.02));
        assertThat(bokeh.sample(centre, centre - 600, 0)).isZero();
    }

    @Test
    void roundnessSqueezeAndRimShapeIt() {
        Image disc = bokeh(16, lens -> lens);
        assertClose(bokeh(16, lens -> lens.blades(5).roundness(1)), disc, 1e-5);
        assertThat(moment(bokeh(16, lens -> lens.blades(3).roundness(0.5)), 2, 0))
                .isStrictlyBetween(1.2 * moment(bokeh(16, lens -> lens.blades(3)), 2, 0), 0.8 * moment(disc, 2, 0));
        Image oval = bokeh(16, lens -> lens.squeeze(2));
        assertThat(moment(oval, 0, 2) / moment(oval, 2, 0)).isCloseTo(4, within(0.05));
        assertThat(moment(oval, 0, 2)).isCloseTo(moment(disc, 0, 2), withinPercentage(1));
        int centre = disc.width() / 2;
        Image bubble = bokeh(16, lens -> lens.rim(1));
        Image soft = bokeh(16, lens -> lens.rim(-1));
        assertThat(bubble.sample(centre + 15, centre, 0)).isGreaterThan(2 * bubble.sample(centre, centre, 0));
        assertThat(soft.sample(centre + 15, centre, 0)).isLessThan(0.3f * soft.sample(centre, centre, 0));
    }

    @Test
    void aPictureGivesAnyShapeTheRightWayUp() {
        Image upperRight = paint(40, 40, 1, (x, y, channel) -> x >= 20 && y < 20 ? 1 : 0);
        Image behind = bokeh(16, lens -> lens.aperture(upperRight));
        assertThat(new double[] {moment(behind, 1, 0), moment(behind, 0, 1)})
                .containsExactly(new double[] {8, -8}, within(0.1));
        Image turned = bokeh(16, lens -> lens.aperture(upperRight).angle(90));
        assertThat(new double[] {moment(turned, 1, 0), moment(turned, 0, 1)})
                .containsExactly(new double[] {-8, -8}, within(0.1));
        assertThat(moment(bokeh(-16, lens -> lens.aperture(upperRight)), 1, 0)).isCloseTo(-8, within(0.1));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> bokeh(4, lens -> lens.aperture(light(9, 0, 0))))
                .withMessageContaining("black");
    }
}
