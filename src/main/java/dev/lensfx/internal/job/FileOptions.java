package dev.lensfx.internal.job;

import dev.lensfx.effect.Light;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.setting.InputParser;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingType;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.UsageException;
import java.nio.file.Path;
import java.util.List;

/** The options of every verb: how files are read and written, and whether linear light is filtered. */
public final class FileOptions {
    public static final Setting<SampleType> BITS =
            Setting.of("bits", new BitDepthType(), "of the output; 32 is float. By default the input's");

    public static final Setting<Boolean> STRIP = Setting.flag("strip", "leave out all personal metadata");

    public static final Setting<String> FORMAT = Setting.of("format", new ExtensionType(), "of the outputs in a folder")
            .as(Setting.Role.INCIDENTAL);

    public static final Setting<Light> LIGHT =
            Setting.choice("light", Light.values(), "blur linear light (dof) or the stored values (the others)");

    public static final List<Setting<?>> ALL =
            List.of(LIGHT, ReadSettings.HDR, PictureWriter.QUALITY, BITS, STRIP, ReadSettings.MAX_MEGAPIXELS, FORMAT);

    private static final class BitDepthType implements SettingType<SampleType> {
        @Override
        public String label() {
            return "8|16|32";
        }

        @Override
        public SampleType parse(Message.Source setting, String text) {
            return switch (InputParser.normalize(text)) {
                case "8" -> SampleType.UINT8;
                case "16" -> SampleType.UINT16;
                case "32", "float" -> SampleType.FLOAT;
                default -> throw UsageException.of(setting, " must be 8, 16 or 32, not '", text, "'");
            };
        }

        @Override
        public String format(SampleType type) {
            return Integer.toString(Byte.SIZE * type.bytes());
        }
    }

    private static final class ExtensionType implements SettingType<String> {
        @Override
        public String label() {
            return "EXTENSION";
        }

        @Override
        public String parse(Message.Source setting, String text) {
            return InputParser.normalize(text).replaceFirst("^\\.", "");
        }

        @Override
        public void check(Message.Source setting, String extension) {
            formatOf(extension);
        }
    }

    private FileOptions() {}

    static ImageFormat formatOf(String extension) {
        return ImageFormat.toWrite(Path.of("FILE." + extension));
    }
}
