package dev.lensfx.internal.depth.estimate;

/** Whether a missing model may be fetched, and who is told of it. */
public interface Downloads {
    Downloads FORBIDDEN = new Downloads() {
        @Override
        public boolean areAllowed() {
            return false;
        }
    };

    Downloads SILENT = new Downloads() {};

    default boolean areAllowed() {
        return true;
    }

    /** {@code line} says what is fetched, how large it is and from where. */
    default void started(String line, long bytes) {}

    default void progressed(long bytes) {}

    /** Follows each start, whether or not all went well. */
    default void ended() {}
}
