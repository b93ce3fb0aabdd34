package dev.lensfx.internal.job;

import dev.lensfx.internal.setting.InputParser;
import dev.lensfx.internal.setting.KeyableType;
import dev.lensfx.internal.system.Message;
import dev.lensfx.job.Between;
import dev.lensfx.job.Spot;
import java.util.List;
import java.util.function.BinaryOperator;

/** A line through two points. */
record LineType() implements KeyableType<Between<Spot>> {
    private static final PointType POINT = new PointType();

    @Override
    public String label() {
        return "X1,Y1,X2,Y2";
    }

    @Override
    public Between<Spot> parse(Message.Source setting, String text) {
        List<String> parts = InputParser.parts(setting, text, label());
        return new Between<>(PointType.pointAt(0, setting, parts), PointType.pointAt(2, setting, parts));
    }

    @Override
    public void check(Message.Source setting, Between<Spot> line) {
        POINT.check(setting, line.from());
        POINT.check(setting, line.to());
    }

    @Override
    public String format(Between<Spot> line) {
        return POINT.format(line.from()) + "," + POINT.format(line.to());
    }

    @Override
    public Between<Spot> between(Between<Spot> from, Between<Spot> to, double share) {
        BinaryOperator<Spot> mix = (start, end) ->
                new Spot(LengthType.mix(start.x(), end.x(), share), LengthType.mix(start.y(), end.y(), share));
        return new Between<>(mix.apply(from.from(), to.from()), mix.apply(from.to(), to.to()));
    }

    @Override
    public boolean haveOneUnit(Between<Spot> first, Between<Spot> second) {
        return areAlike(first.from(), second.from()) && areAlike(first.to(), second.to());
    }

    private static boolean areAlike(Spot first, Spot second) {
        return LengthType.areAlike(first.x(), second.x()) && LengthType.areAlike(first.y(), second.y());
    }
}
