package dev.lensfx.internal.colour;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.opencv.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import java.util.function.Supplier;
import org.opencv.core.Mat;

/** Splits an RGBA picture into its colours and its alpha, from the top down, as its rows become ready. */
public final class AlphaSplitter {
    private final Supplier<Image> colours;
    private final Supplier<Image> alpha;
    private int splitRows;

    public AlphaSplitter(int width, int height, SampleType type) {
        this.colours = Pixels.blankSoon(width, height, 3, type);
        this.alpha = Pixels.blankSoon(width, height, 1, type);
    }

    /** Splits up to so many rows, and returns the colours with the picture's metadata. Later calls fill the rest. */
    public Image split(Image picture, int rows) {
        Image rgb = colours.get();
        Image grey = alpha.get();
        RowBands.forEach(picture.width(), splitRows, rows, (mats, band) -> {
            Mat pixels = mats.rowsOf(picture, band.start, band.end);
            MatScope.copyRows(Alpha.drop(mats, pixels), rgb, band.start);
            MatScope.copyRows(mats.channel(pixels, 3), grey, band.start);
        });
        splitRows = Math.max(splitRows, rows);
        return Pixels.withMetadata(rgb, Pixels.metadata(picture));
    }

    /** A grey picture, as far as it has been split. */
    public Image alpha() {
        return alpha.get();
    }
}
