package dev.lensfx.internal.lens;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lensfx.Canvas;
import dev.lensfx.Pictures;
import dev.lensfx.effect.LensBlur;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.OnEveryDevice;
import dev.lensfx.effect.PassesEffect;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.setting.SettingValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real lenses, and apertures with colours. */
class TracedLensTest {
    private static final Image COLOURS = Pictures.paint(
            30, 30, 3, (x, y, channel) -> Math.hypot(x - 8 - 7 * channel, y - 10 - 4 * channel) < 8 ? 1 : 0);

    private static Image render(LensFx device, Image input, BlurMap blur, SettingValues values, AperturePicture shape) {
        return device.apply(
                input, new PassesEffect(LensPasses.of(blur.coc(), values, shape, LensSettings.tracerOf(values), 1)));
    }

    /** The patent of the panchro states a focal length that its own figures miss by 2 %. */
    @ParameterizedTest
    @CsvSource({"angenieux,55,1.1", "biotar,58,1.4", "panchro,50,2.0", "petzval,85,2.1", "takumar,50,1.2"})
    void theTracerFindsThePatentsFocalLength(String name, double focalLength, double fNumber) {
        RayTracer lens = RayTracer.named(name);
        RayTracer.Ray ray = new RayTracer.Ray();
        assertThat(lens.trace(0.001, 0, 0, 0, RayTracer.GREEN, 1, ray)).isTrue();
        assertThat(-(ray.x + ray.slopeX * lens.sensorFor(0, 0.1)) / 0.001)
                .as("by a real ray")
                .isCloseTo(focalLength, withinPercentage(0.3));
        assertThat(lens.focalLength()).isCloseTo(focalLength, withinPercentage(0.1));
        assertThat(lens.fNumber()).isCloseTo(fNumber, within(0.05));
    }

    @OnEveryDevice
    void theKernelsMatchTheirReference(TestDevice target) {
        SettingValues biotar = SettingValues.NONE.with(LensTable.LENS, "biotar");
        SettingValues closed = biotar.with(DepthSettings.F_NUMBER, 4.0)
                .with(Aperture.BLADES, 5)
                .with(Aperture.SQUEEZE, 1.5);
        SettingValues stained = SettingValues.NONE.with(Optics.CAT_EYE, 0.5).with(Optics.FRINGE, 0.5);
        for (SettingValues values : List.of(biotar, closed, stained)) {
            Image input = Pictures.noise(50, 27, values.equals(closed) ? 4 : 3);
            AperturePicture shape = values.equals(stained) ? new AperturePicture(COLOURS) : null;
            BlurMap blur = values.equals(biotar)
                    ? Pictures.radii(50, 27, (x, y) -> 0.12 * x - 0.9)
                    : Pictures.blocks(50, 27, -0.9, 6, 5);
            RayTracer glass = LensSettings.tracerOf(values);
            Optics optics =
                    Optics.of(values, shape, glass == null ? null : new TracedLens(glass, values, 1, blur.coc()));
            Pictures.assertClose(
                    render(target.fx(), input, blur, values, shape),
                    LensReference.render(Canvas.of(input), blur, optics).toImage(input.channels()),
                    2e-4);
        }
    }

    /** Overlap is the share of the light that lies where rays, traced one by one, put it. */
    @ParameterizedTest
    @CsvSource({"biotar,6,500,100", "biotar,0.6,80,330", "angenieux,6,120,80", "petzval,0.6,560,200"})
    void aLightOpensAsItsRaysSay(String name, double metres, int x, int y) {
        RayTracer lens = RayTracer.named(name);
        double focal = lens.focalLength();
        double pixel = 36.0 / 640;
        double radius = focal * focal / (2 * lens.fNumber() * (1000 - focal)) * (1 - 1 / metres) / pixel;
        Image input = Pictures.paint(640, 400, 3, (across, down, channel) -> across == x && down == y ? 1 : 0);
        Image got = render(
                TestDevice.fastest(),
                input,
                Pictures.radii(640, 400, (across, down) -> radius),
                SettingValues.NONE.with(LensTable.LENS, name),
                null);
        double sensor = lens.sensorFor(0.001, 1);
        double angle = Math.atan2(y + 0.5 - 200, x + 0.5 - 320);
        double tangent = Math.hypot(x + 0.5 - 320, y + 0.5 - 200) * pixel * (1 - focal / 1000) / focal;
        List<double[]> landed = new ArrayList<>();
        RayTracer.Ray ray = new RayTracer.Ray();
        for (int index = 0; index < 500 * 500; index++) {
            if (lens.trace(
                            tangent,
                            0.001 / metres,
                            index % 500 / 150.0 - 1.667,
                            Math.floorDiv(index, 500) / 150.0 - 1.663,
                            RayTracer.GREEN,
                            1,
                            ray)
                    && ray.margin >= 0) {
                landed.add(
                        new double[] {-(ray.x + ray.slopeX * sensor) / pixel, -(ray.y + ray.slopeY * sensor) / pixel});
            }
        }
        double centre = landed.stream().mapToDouble(spot -> spot[0]).average().orElseThrow();
        double[][] traced = new double[640][400];
        for (double[] spot : landed) {
            traced[x + (int) Math.round((spot[0] - centre) * Math.cos(angle) - spot[1] * Math.sin(angle))][
                            y + (int) Math.round((spot[0] - centre) * Math.sin(angle) + spot[1] * Math.cos(angle))] +=
                    1.0 / landed.size();
        }
        double overlap = IntStream.range(0, 640 * 400)
                .mapToDouble(at -> Math.min(traced[at % 640][at / 640], got.sample(at % 640, at / 640, 1)))
                .sum();
        assertThat(overlap).isGreaterThan(0.85);
    }

    @Test
    void aFlatPictureStaysFlatAndTheFocusStaysSharp() {
        BlurMap blur = Pictures.blocks(200, 120, -30, 40, 2);
        Image flat = Pictures.paint(200, 120, 3, (x, y, channel) -> 0.2 + 0.3 * channel);
        Pictures.assertClose(TestDevice.fastest().apply(flat, LensBlur.of(blur).lens("angenieux")), flat, 1e-4);
        Image noise = Pictures.noise(200, 120, 3);
        Image result = TestDevice.fastest()
                .apply(
                        noise,
                        LensBlur.of(Pictures.radii(200, 120, (x, y) -> x < 100 ? 0 : 12))
                                .lens("angenieux"));
        Pictures.assertClose(Pictures.crop(result, 0, 0, 98, 120), Pictures.crop(noise, 0, 0, 98, 120), 1e-6);
    }

    /** A bowl comes out raised by the bokeh's variance, so a sudden change of its shape would be a step. */
    @Test
    void noSeamShowsWhereTheShapeChanges() {
        Image bowl = Pictures.paint(640, 400, 3, (x, y, channel) -> Math.pow((y - 200) / 14.0, 2));
        Image result = TestDevice.fastest()
                .apply(bowl, LensBlur.of(Pictures.radii(640, 400, (x, y) -> 14)).lens("biotar"));
        double[] steps = IntStream.range(30, 610)
                .mapToDouble(x -> Math.abs(result.sample(x + 1, 200, 1) - result.sample(x, 200, 1)))
                .toArray();
        double change = result.sample(320, 200, 1) - result.sample(30, 200, 1);
        assertThat(change).isGreaterThan(0.02);
        assertThat(Arrays.stream(steps).max().orElseThrow())
                .as("in one pixel of 290")
                .isLessThan(change / 50);
    }

    @Test
    void anApertureKeepsItsColoursButATintAloneChangesNothing() {
        BlurMap blur = Pictures.radii(61, 61, (x, y) -> 15);
        Image result = TestDevice.fastest()
                .apply(Pictures.light(61, 200, 0), LensBlur.of(blur).aperture(COLOURS));
        assertThat((double) result.sample(21, 24, 0)).isCloseTo(1, within(0.05));
        assertThat(result.sample(21, 24, 2)).isLessThan(0.01f);
        assertThat((double) result.sample(40, 35, 2)).isCloseTo(1, within(0.05));
        assertThat(new AperturePicture(
                                Pictures.paint(30, 30, 3, (x, y, channel) -> COLOURS.sample(x, y, 0) * channel / 2))
                        .isColoured())
                .isFalse();
    }

    @Test
    void bladesShowOnlyOnceTheStopIsClosed() {
        BlurMap blur = Pictures.radii(201, 201, (x, y) -> 16);
        Function<SettingValues, Image> light = values -> render(
                TestDevice.fastest(), Pictures.light(201, 500, 0), blur, values.with(LensTable.LENS, "petzval"), null);
        SettingValues three = SettingValues.NONE.with(Aperture.BLADES, 3);
        Pictures.assertClose(light.apply(three), light.apply(SettingValues.NONE), 0);
        Image closed = light.apply(three.with(DepthSettings.F_NUMBER, 5.6));
        assertThat(closed.sample(100, 88, 1)).as("a corner points up").isGreaterThan(1);
        assertThat(closed.sample(100, 112, 1)).isZero();
    }
}
