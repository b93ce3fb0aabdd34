package dev.lensfx.internal.estimate;

/** Whether a missing model may be fetched, and who is told of it. */
public interface DownloadListener {
    DownloadListener FORBIDDEN = new DownloadListener() {
        @Override
        public boolean areAllowed() {
            return false;
        }
    };

    DownloadListener SILENT = new DownloadListener() {};

    default boolean areAllowed() {
        return true;
    }

    /** {@code line} says what is fetched, how large it is and from where. */
    default void started(String line, long bytes) {}

    default void progressed(long bytes) {}

    /** Follows each start, whether or not all went well. */
    default void ended() {}
}
