package dev.lensfx.internal.job;

import dev.lensfx.internal.effects.DilationPasses;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Text;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The verbs that turn pictures into pictures. */
public enum Verb {
    DOF,
    COC,
    DEPTH,
    HEXAGON,
    BLOOM,
    BLUR,
    DILATE;

    public static @Nullable Verb named(String word) {
        return Arrays.stream(values())
                .filter(verb -> Text.word(verb).equals(word))
                .findFirst()
                .orElse(null);
    }

    public VerbDefinition definition() {
        return switch (this) {
            case DOF -> new DofVerb();
            case COC -> new CocVerb();
            case DEPTH -> new DepthVerb();
            case HEXAGON -> new HexagonVerb();
            case BLOOM -> new BloomVerb();
            case BLUR -> new BlurVerb();
            case DILATE ->
                new FilterVerb(
                        VerbHelp.of(
                                "Grows bright things into a shape.",
                                "dilate night.jpg --size 8 --shape diamond -o out.jpg"),
                        DilationPasses.SETTINGS,
                        List.of(DilationPasses.SIZE, DilationPasses.SEPARATION),
                        DilationPasses::new);
        };
    }

    public boolean usesDevice() {
        return this != COC && this != DEPTH;
    }

    /** Whether it puts a focus into a picture's depth. */
    public boolean hasFocus() {
        return this == DOF || this == COC;
    }

    /** Every setting that the verb accepts, in the order of its help. */
    public List<Setting<?>> settings() {
        return Setting.join(definition().settings(), definition().tolerated(), FileOptions.ALL, TimeOptions.ALL);
    }
}
