package dev.lensfx.internal.access;

import dev.lensfx.depth.Focus;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.depth.reading.Span;
import dev.lensfx.internal.pixels.Place;
import java.util.function.DoubleUnaryOperator;

/** What lies behind a {@link Focus}. */
public interface FocusAccess {
    Backdoor<FocusAccess> DOOR = new Backdoor<>(Focus.class);

    Disparity mapOf(Focus focus);

    /** The point that it was chosen at; the centre if it had none. */
    Place pointOf(Focus focus);

    /** What a radius keeps sharp. */
    Span keptBy(Focus focus);

    /** The same focus in another map, in which each of its disparities is the one that {@code change} gives. */
    Focus moved(Focus focus, Disparity map, DoubleUnaryOperator change);

    /** A focus on the middle of a range, which keeps all of that sharp. */
    Focus keeping(Disparity map, Span kept, String words);
}
