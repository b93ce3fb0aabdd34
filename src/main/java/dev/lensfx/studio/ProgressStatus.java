package dev.lensfx.studio;

import dev.lensfx.internal.estimate.DownloadListener;
import java.util.Map;

/** What the studio is busy with, for a page that has been waiting. */
final class ProgressStatus implements DownloadListener {
    private volatile String text = "";
    private volatile double share = -1;
    private volatile long total = 1;
    private volatile boolean cancellable;

    void begin(String what) {
        text = what;
        share = -1;
    }

    void reach(double done) {
        share = done;
    }

    /** The share is the fraction that is done, or below 0 if that is not known. */
    Map<String, Object> describe() {
        return Map.of("text", text, "share", share, "download", cancellable);
    }

    @Override
    public void started(String line, long bytes) {
        begin(line);
        total = bytes;
        cancellable = true;
    }

    @Override
    public void progressed(long bytes) {
        share = (double) bytes / total;
    }
}
