package dev.lensfx.spark;

import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The lines that one attempt at a task adds to a {@link SharedBatchState}. Each save writes all of them to a new file
 * and deletes the one before, so an attempt leaves one file.
 */
final class StateSegment {
    private final SharedBatchState sharedState;
    private final StringBuilder lines = new StringBuilder();
    private int savedLength;
    private @Nullable Path saved;

    StateSegment(SharedBatchState sharedState) {
        this.sharedState = sharedState;
    }

    void add(String more) {
        lines.append(more);
    }

    void save() throws IOException {
        if (lines.length() > savedLength) {
            Path earlier = saved;
            saved = sharedState.writeSegment(lines.toString());
            savedLength = lines.length();
            if (earlier != null) {
                sharedState.storage().systemOf(earlier).delete(earlier, false);
            }
        }
    }
}
