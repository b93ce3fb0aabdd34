package dev.lensfx.internal.formats;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * The named blocks that Samsung's phones append to a photo, with a directory at the very end. Samsung has published no
 * layout; this is the one that ExifTool documents.
 */
final class SamsungTrailer {
    private static final String DEPTH = "DualShot_DepthMap_1";
    private static final int MOST_BLOCKS = 256;

    /** The map's width and height follow a mark, which lies between these places of a block, by the model. */
    private static final int FIRST_MARK = 32;

    private static final int LAST_MARK = 92;

    private final Map<String, ByteSlice> blocks = new LinkedHashMap<>();

    SamsungTrailer(ByteSlice photo) {
        if (photo.has(photo.length() - 4L, "SEFT")) {
            try {
                read(photo.littleEndian());
            } catch (MalformedFileException damaged) {
                Log.debug(SamsungTrailer.class, "Its trailer is damaged", damaged);
            }
        }
    }

    /** An entry is a type, how far before the directory its block starts, and the block's length. */
    private void read(ByteSlice file) {
        long directory = file.length() - 8L - file.u32(file.length() - 8L);
        long count = file.has(directory, "SEFH") ? Math.min(file.u32(directory + 8), MOST_BLOCKS) : 0;
        for (long entry = directory + 12; entry < directory + 12 + 12 * count; entry += 12) {
            ByteSlice block = file.slice(directory - file.u32(entry + 4), file.u32(entry + 8));
            blocks.putIfAbsent(block.latin1(8, Math.min(block.u32(4), 64)), block.from(8 + block.u32(4)));
        }
    }

    /** A Live Focus photo from before its blur. */
    @Nullable
    ByteSlice original() {
        ByteSlice sharp = blocks.get("DualShot_1");
        return sharp != null && sharp.has(0, "\u00ff\u00d8\u00ff") ? sharp.order(ByteOrder.BIG_ENDIAN) : null;
    }

    /** One byte a pixel, with no header. */
    @Nullable
    EmbeddedDepth depth(MatScope mats, DepthMetadata origin, ReadSettings settings) {
        ByteSlice levels = blocks.get(DEPTH);
        long width = width();
        if (levels == null || width == 0) {
            return null;
        }
        settings.checkSize(width, levels.length() / width);
        Mat values = mats.own(new Mat((int) (levels.length() / width), (int) width, CvType.CV_8U));
        values.put(0, 0, levels.toArray());
        return new EmbeddedDepth(values, origin.stating(DepthKind.NEAR_BLACK, 0, Holes.NONE));
    }

    /** The depth map's width; 0 unless a stated size matches the map's length. */
    private long width() {
        ByteSlice levels = blocks.get(DEPTH);
        ByteSlice facts = blocks.get("DualShot_Extra_Info");
        if (levels == null || facts == null || levels.length() == 0) {
            return 0;
        }
        for (long at = FIRST_MARK; at <= Math.min(LAST_MARK, facts.length() - 12); at += 4) {
            if (facts.has(at + 1, "\0\u00ff\u00ff") && facts.u32(at + 4) * facts.u32(at + 8) == levels.length()) {
                return facts.u32(at + 4);
            }
        }
        return 0;
    }

    /** A warning about depth in a layout that cannot be read; empty if there is none. */
    String unread() {
        for (String name : blocks.keySet()) {
            if (name.matches("\\w*DepthMap\\w*|FocusShot_Map") && width() == 0) {
                return "it carries Samsung's Live Focus depth in a layout that cannot be read (" + name + ")";
            }
        }
        return "";
    }

    boolean hasVideo() {
        return blocks.containsKey("MotionPhoto_Data");
    }
}
