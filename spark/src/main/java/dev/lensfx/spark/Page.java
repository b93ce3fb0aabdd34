package dev.lensfx.spark;

import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The lines that one attempt at a task adds to a {@link Ledger}. They stay in one file, however often it is saved. */
final class Page {
    private final Ledger ledger;
    private final StringBuilder lines = new StringBuilder();
    private int savedLength;
    private @Nullable Path saved;

    Page(Ledger ledger) {
        this.ledger = ledger;
    }

    void add(String more) {
        lines.append(more);
    }

    void save() throws IOException {
        if (lines.length() > savedLength) {
            Path earlier = saved;
            saved = ledger.record(lines.toString());
            savedLength = lines.length();
            if (earlier != null) {
                ledger.storage().systemOf(earlier).delete(earlier, false);
            }
        }
    }
}
