package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.effects.DilationPasses;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.text.Text;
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

    /** A verb's help, its settings and its operation. */
    public interface Definition {
        VerbHelp help();

        /** The verb's own settings, without those of {@link FileOptions}. */
        List<Setting<?>> settings();

        /** What is done to each picture. It throws for values that do not go together, before any picture is read. */
        ImageOperation operation(SettingValues values);

        /** Settings that are accepted and checked but have no effect, so that another verb's command can be reused. */
        default List<Setting<?>> tolerated() {
            return List.of();
        }

        default boolean usesDevice() {
            return true;
        }

        /** Whether a picture that was given no map still needs its depth. */
        default boolean needsDepth(SettingValues values) {
            return false;
        }

        /** The extension of the outputs in a folder; null for the inputs' own. */
        default @Nullable String format() {
            return null;
        }
    }

    public static @Nullable Verb named(String word) {
        for (Verb verb : values()) {
            if (Text.word(verb).equals(word)) {
                return verb;
            }
        }
        return null;
    }

    public Definition definition() {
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

    /** Every setting that the verb accepts, in the order of its help. */
    public List<Setting<?>> settings() {
        return Setting.join(definition().settings(), definition().tolerated(), FileOptions.ALL);
    }
}
