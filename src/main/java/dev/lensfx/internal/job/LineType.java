package dev.lensfx.internal.job;

import dev.lensfx.internal.setting.InputParser;
import dev.lensfx.internal.setting.SettingType;
import dev.lensfx.internal.system.Message;
import dev.lensfx.job.Between;
import dev.lensfx.job.Spot;
import java.util.List;

/** A line through two points. */
record LineType() implements SettingType<Between<Spot>> {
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
}
