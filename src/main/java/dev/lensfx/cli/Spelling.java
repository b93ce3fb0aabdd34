package dev.lensfx.cli;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Suggests the word that a mistyped one was meant to be. picocli's own suggestions need the first letters right. */
final class Spelling {
    private Spelling() {}

    static @Nullable String nearest(String typed, Collection<String> known) {
        String nearest = null;
        int bestDistance = 1 + Math.max(1, typed.length() / 3);
        for (String word : known) {
            int distance = typed.length() > 3 && word.startsWith(typed) ? 1 : editDistance(typed, word);
            if (distance < bestDistance) {
                bestDistance = distance;
                nearest = word;
            }
        }
        return nearest;
    }

    /** The optimal string alignment distance: Levenshtein's, with a swap of two neighbours counted as one edit. */
    private static int editDistance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                edits[i][j] = i == 0 || j == 0
                        ? i + j
                        : Math.min(
                                edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1),
                                1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
