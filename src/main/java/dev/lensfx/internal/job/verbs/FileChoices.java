package dev.lensfx.internal.job.verbs;

import dev.lensfx.effect.Light;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Type;
import dev.lensfx.internal.setting.Typed;
import dev.lensfx.internal.text.Misuse;
import dev.lensfx.internal.text.Worded;
import java.nio.file.Path;
import java.util.List;

/** What every verb takes: how files are read and written, and the light that is filtered. */
public final class FileChoices {
    public static final Setting<SampleType> BITS =
            Setting.of("bits", new Bits(), "of the output; 32 is float. By default the input's");

    public static final Setting<Boolean> STRIP = Setting.flag("strip", "leave out the EXIF data");

    public static final Setting<String> FORMAT =
            Setting.of("format", new Extension(), "of the outputs in a folder").as(Setting.Role.INCIDENTAL);

    public static final Setting<Light> LIGHT =
            Setting.choice("light", Light.values(), "blur linear light (dof) or the stored values (the others)");

    public static final List<Setting<?>> ALL =
            List.of(LIGHT, ReadRules.HDR, PictureWriter.QUALITY, BITS, STRIP, ReadRules.MAX_MEGAPIXELS, FORMAT);

    private static final class Bits implements Type<SampleType> {
        @Override
        public String label() {
            return "8|16|32";
        }

        @Override
        public SampleType parse(Worded setting, String text) {
            return switch (Typed.tidy(text)) {
                case "8" -> SampleType.UINT8;
                case "16" -> SampleType.UINT16;
                case "32", "float" -> SampleType.FLOAT;
                default -> throw Misuse.of(setting, " must be 8, 16 or 32, not '", text, "'");
            };
        }

        @Override
        public String format(SampleType type) {
            return Integer.toString(Byte.SIZE * type.bytes());
        }
    }

    private static final class Extension implements Type<String> {
        @Override
        public String label() {
            return "EXTENSION";
        }

        @Override
        public String parse(Worded setting, String text) {
            return Typed.tidy(text).replaceFirst("^\\.", "");
        }

        @Override
        public String format(String extension) {
            return extension;
        }

        @Override
        public void check(Worded setting, String extension) {
            formatOf(extension);
        }
    }

    private FileChoices() {}

    public static Format formatOf(String extension) {
        return Format.toWrite(Path.of("FILE." + extension));
    }
}
