package dev.lensfx.internal.formats;

import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.MalformedFileException;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import dev.lensfx.io.DepthOrientation;
import dev.lensfx.io.Hdr;
import org.jspecify.annotations.Nullable;

/** How files are read. */
public record ReadSettings(
        double maxMegapixels, @Nullable String depthChannel, DepthOrientation depthOrientation, Hdr hdr) {
    /** The most megapixels whose four channels still fit one Java array. */
    static final int MOST_MEGAPIXELS = 536;

    public static final Setting<Double> MAX_MEGAPIXELS = Setting.number(
                    "max-megapixels", "N", 0.001, MOST_MEGAPIXELS, "larger files are refused")
            .orElse(268.0)
            .fixed()
            .as(Setting.Role.INCIDENTAL);

    public static final Setting<String> DEPTH_CHANNEL =
            Setting.text("depth-channel", "NAME", "the EXR channel or .npz array that holds it");

    public static final Setting<DepthOrientation> DEPTH_ORIENTATION = Setting.choice(
                    "depth-orientation", DepthOrientation.values(), "how it lies to a photo that is shown turned")
            .orElse(DepthOrientation.AUTO);

    public static final Setting<Hdr> HDR =
            Setting.choice("hdr", Hdr.values(), "use a photo's gain map").orElse(Hdr.AUTO);

    /** The option that an error names when it lists a file's channels. */
    public static final Message PICK_CHANNEL = Message.option(DEPTH_CHANNEL.name(), "ReadOptions.depthChannel");

    public static final ReadSettings DEFAULT = of(SettingValues.NONE);

    public static ReadSettings of(SettingValues values) {
        return new ReadSettings(
                values.get(MAX_MEGAPIXELS), values.find(DEPTH_CHANNEL), values.get(DEPTH_ORIENTATION), values.get(HDR));
    }

    void checkSize(long width, long height) {
        if (width < 1 || height < 1) {
            throw new MalformedFileException("the file is damaged: it states a size of " + Text.size(width, height));
        }
        // Rounded down, so that 16384 x 16384 counts as 268.
        double megapixels = (double) width * height / 1e6;
        if ((maxMegapixels >= 100 ? Math.floor(megapixels) : megapixels) > maxMegapixels) {
            throw new MalformedFileException(Message.of(
                    "it is " + Text.size(width, height) + ", over the limit of " + Text.number(maxMegapixels)
                            + " megapixels; ",
                    Message.option(MAX_MEGAPIXELS.name(), "ReadOptions.maxMegapixels"),
                    " raises that"));
        }
    }
}
