package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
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

    /** What a verb takes and does. */
    public interface Rules {
        /** Its own, without those of {@link FileChoices}. */
        List<Setting<?>> settings();

        /** Checks the values, before any picture is read. */
        Work work(Values values, Downloads downloads);

        /** Settings that it accepts and checks, though they do nothing. */
        default List<Setting<?>> tolerated() {
            return List.of();
        }

        default boolean usesDevice() {
            return true;
        }

        /** Whether a picture that was given no map still needs its depth. */
        default boolean needsDepth(Values values) {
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

    public Rules rules() {
        return switch (this) {
            case DOF -> new DofVerb();
            case COC -> new CocVerb();
            case DEPTH -> new DepthVerb();
            case HEXAGON -> new HexagonVerb();
            case BLOOM -> new BloomVerb();
            case BLUR -> new BlurVerb();
            case DILATE -> new DilateVerb();
        };
    }

    /** All that it accepts, in the order of its help. */
    public List<Setting<?>> settings() {
        return Setting.join(rules().settings(), rules().tolerated(), FileChoices.ALL);
    }
}
