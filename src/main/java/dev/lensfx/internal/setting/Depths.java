package dev.lensfx.internal.setting;

import dev.lensfx.internal.text.Worded;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.List;

/** Depths that were typed with a unit, and so are metres whatever the map holds. Equal to any list of these numbers. */
public final class Depths extends AbstractList<Double> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] metres;

    private Depths(double[] metres) {
        this.metres = metres;
    }

    /** A plain list if none has a unit. One unit counts for both, as in {@code 30..80cm}. */
    static List<Double> parse(Worded setting, List<String> parts) {
        if (parts.stream().noneMatch(Units::hasLength)) {
            return parts.stream().map(part -> Typed.number(setting, part)).toList();
        }
        String unit = Typed.tidy(
                        parts.stream().filter(Units::hasLength).findFirst().orElseThrow())
                .replaceFirst(".*[\\d.]", "");
        return new Depths(parts.stream()
                .map(part -> Units.hasLength(part + unit) && !Units.hasLength(part) ? part + unit : part)
                .mapToDouble(
                        part -> Units.hasLength(part) ? Units.length(setting, part, "m") : Typed.number(setting, part))
                .toArray());
    }

    @Override
    public Double get(int index) {
        return metres[index];
    }

    @Override
    public int size() {
        return metres.length;
    }
}
