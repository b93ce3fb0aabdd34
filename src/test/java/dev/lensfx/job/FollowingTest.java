package dev.lensfx.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Pictures;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Repair;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The focus and the depth of a video, on discs that pass before a wall. */
class FollowingTest {
    private static final int WIDTH = 192;
    private static final int HEIGHT = 96;
    private static final Job COC =
            Job.coc().with(Option.RADIUS, Length.pixels(10)).with(Option.DEPTH_KIND, DepthKind.NEAR_WHITE);

    /** @param hue the channel in which it is bright */
    private record Disc(double x, double y, double radius, double nearness, int hue) {
        boolean covers(int across, int down) {
            return Math.hypot(across - x, down - y) < radius;
        }
    }

    /** The farthest disc comes first. */
    private static Input frameOf(int wall, Disc... discs) {
        BiFunction<Integer, Integer, Disc> top = (x, y) -> Stream.of(discs)
                .filter(disc -> disc.covers(x, y))
                .reduce(new Disc(0, 0, 0, 0.1, wall), (far, near) -> near);
        Image picture = Pictures.paint(WIDTH, HEIGHT, 3, SampleType.UINT8, (x, y, channel) -> {
            Disc disc = top.apply(x, y);
            double texture = Math.sin(0.7 * (x - disc.x()) + 2 * Math.sin(0.3 * (y - disc.y())))
                    * Math.cos(0.5 * (y - disc.y()));
            return (channel == disc.hue() ? 0.7 : 0.25) + 0.2 * texture;
        });
        return Input.of(picture)
                .with(
                        Option.DEPTH,
                        Pictures.paint(
                                WIDTH,
                                HEIGHT,
                                1,
                                SampleType.FLOAT,
                                (x, y, channel) -> top.apply(x, y).nearness()));
    }

    private static List<Image> radii(int frames, IntFunction<Job> job, IntFunction<Input> frame) {
        FrameSequence video = FrameSequence.of(frames, 25);
        return IntStream.range(0, frames)
                .mapToObj(index -> job.apply(index)
                        .render(frame.apply(index).nextIn(video), TestDevice.fastest())
                        .image())
                .toList();
    }

    private static double at(Image radii, double x, double y) {
        return Math.abs(radii.sample((int) x, (int) y, 0));
    }

    /** It comes nearer after it has come out. A blue thing at its old depth waits where it went in. */
    @ParameterizedTest
    @ValueSource(doubles = {1.5, 2.5})
    void aSubjectIsHeldBehindANearerThingAndFoundAgain(double speed) {
        int frames = (int) (150 / speed);
        IntFunction<Disc> walker =
                frame -> new Disc(20 + speed * frame, 40, 12, 0.5 + Math.max(0, speed * frame - 110) * 0.004, 0);
        List<Image> radii = radii(
                frames + 15,
                frame -> COC.with(Option.SUBJECT_AT, Spot.pixels(20, 40)),
                frame -> frameOf(
                        1,
                        new Disc(52, 76, 12, 0.5, 2),
                        walker.apply(Math.min(frames, frame)),
                        new Disc(92, 40, 32, 0.95, 1)));
        Image hidden = radii.get((int) (72 / speed));
        assertThat(at(hidden, 52, 76)).as("the focus holds its depth").isLessThan(0.1);
        assertThat(at(hidden, 92, 40)).isGreaterThan(5);
        Image last = radii.get(frames + 14);
        assertThat(at(last, 170, 40)).isLessThan(0.2);
        assertThat(at(last, 52, 76)).isGreaterThan(2);
    }

    @Test
    void aKeyPullsToWhatItPicksAndThenFollowsThat() {
        Job job = COC.with(
                        Option.SUBJECT_AT,
                        Keys.at(Time.seconds(0), Spot.pixels(30, 60)).then(Time.seconds(0.2), Spot.pixels(105, 30)))
                .with(Option.PULL, Time.frames(4));
        List<Image> radii = radii(
                40,
                frame -> job,
                frame -> frameOf(
                        1,
                        new Disc(100 + frame, 30, 14, 0.4 + 0.008 * Math.min(25, frame), 2),
                        new Disc(30, 60, 14, 0.9, 0)));
        assertThat(at(radii.get(5), 30, 60)).isZero();
        assertThat(at(radii.get(7), 30, 60)).as("half way").isCloseTo(at(radii.get(7), 107, 30), within(0.5));
        assertThat(at(radii.get(9), 109, 30)).isLessThan(0.4);
        assertThat(at(radii.get(39), 139, 30)).isLessThan(0.1);
    }

    @Test
    void aChangedFocusIsObeyedAtOnce() {
        List<Image> radii = radii(
                2,
                frame -> COC.with(Option.SUBJECT_AT, Spot.pixels(frame == 0 ? 30 : 100, 40)),
                frame -> frameOf(1, new Disc(100, 40, 14, 0.4, 2), new Disc(30, 40, 14, 0.9, 0)));
        assertThat(at(radii.get(1), 100, 40)).isZero();
        assertThat(at(radii.get(1), 30, 40)).isGreaterThan(5);
    }

    private static double popOf(Job job) {
        List<Image> radii = radii(
                6,
                frame -> job,
                frame -> frameOf(
                        1, new Disc(100 + frame, 40, 14, frame == 4 ? 0.9 : 0.3, 2), new Disc(30, 40, 14, 0.9, 0)));
        return Math.abs(at(radii.get(4), 104, 40) / at(radii.get(3), 103, 40) - 1);
    }

    @Test
    void aMapThatIsWrongForOneFrameDoesNotPopUnlessItIsARendersOrRepairIsOff() {
        Job job = COC.with(Option.FOCUS_AT, Spot.pixels(30, 40));
        assertThat(popOf(job)).isLessThan(0.02);
        assertThat(popOf(job.with(Option.REPAIR, Repair.OFF))).isGreaterThan(0.98);
        assertThat(popOf(job.with(Option.DEPTH_KIND, DepthKind.DISTANCE))).isGreaterThan(0.98);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.4, 3, 9})
    void nothingTrailsBehindAMovingSubjectOrCrossesACut(double speed) {
        IntFunction<Disc> disc =
                frame -> frame < 12 ? new Disc(30 + speed * frame, 48, 16, 0.9, 0) : new Disc(60, 30, 20, 0.9, 1);
        List<Image> radii = radii(
                13,
                frame -> COC.with(Option.FOCUS, 0.9).with(Option.DEPTH_RANGE, new Between<>(0.9, 0.1)),
                frame -> frameOf(frame < 12 ? 1 : 2, disc.apply(frame)));
        for (int frame = 0; frame < 13; frame++) {
            Disc now = disc.apply(frame);
            for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
                double outside = Math.hypot(pixel % WIDTH - now.x(), pixel / WIDTH - now.y()) - now.radius();
                if (Math.abs(outside) > 2) {
                    assertThat(at(radii.get(frame), pixel % WIDTH, pixel / WIDTH))
                            .isCloseTo(outside > 0 ? 10 : 0, within(0.5));
                }
            }
        }
    }
}
