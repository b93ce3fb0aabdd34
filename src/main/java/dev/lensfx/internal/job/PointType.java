package dev.lensfx.internal.job;

import dev.lensfx.internal.setting.InputParser;
import dev.lensfx.internal.setting.KeyableType;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.job.Length;
import dev.lensfx.job.Spot;
import java.util.List;

/** A point as {@code X,Y}, each in pixels or in percent. */
record PointType() implements KeyableType<Spot> {
    /** The index of the pixel at a coordinate. 100% is the last pixel, and not the one after it. */
    static int pixel(Length length, int side) {
        return length.isPercent() && length.value() == 100 ? side - 1 : (int) Math.floor(length.of(side));
    }

    @Override
    public String label() {
        return "X,Y";
    }

    @Override
    public Spot parse(Message.Source setting, String text) {
        return pointAt(0, setting, InputParser.parts(setting, text, label()));
    }

    static Spot pointAt(int index, Message.Source setting, List<String> parts) {
        return new Spot(
                LengthType.parseLength(setting, parts.get(index)),
                LengthType.parseLength(setting, parts.get(index + 1)));
    }

    @Override
    public void check(Message.Source setting, Spot point) {
        if (Double.isNaN(point.x().value()) || Double.isNaN(point.y().value())) {
            throw UsageException.of(setting, " needs numbers, not NaN");
        }
    }

    @Override
    public String format(Spot point) {
        return point.x() + "," + point.y();
    }

    /** A point picks what lies there at its key's time. It is the focus that moves, and not the point. */
    @Override
    public Spot between(Spot from, Spot to, double share) {
        return from;
    }
}
