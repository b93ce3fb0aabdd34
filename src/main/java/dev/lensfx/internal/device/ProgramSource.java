package dev.lensfx.internal.device;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A program's source: a file of kernels/ in the jar, then any further text.
 *
 * @param folder the kernel set's folder. A file is looked for there and then in common/, as a compiler would with two
 *     {@code -I} options, and is included once.
 * @param options for the compiler
 */
public record ProgramSource(String folder, String file, String appendix, String options) {
    private static final String INCLUDE = "\n#include \"";

    /** Blurs decay towards 0, and denormal numbers are slow on many CPUs. */
    String allOptions() {
        return "-cl-std=CL1.2 -cl-denorms-are-zero -w " + options;
    }

    /** Whether kernels/vector/builtins.cl covers it, which cannot be known of a user's text. */
    boolean declaresItsBuiltins() {
        return folder.equals("vector") && appendix.isEmpty();
    }

    String text() {
        StringBuilder text = new StringBuilder();
        append(file, text, new HashSet<>());
        return text.append(appendix).toString();
    }

    private void append(String name, StringBuilder text, Set<String> included) {
        if (!included.add(name)) {
            return;
        }
        for (String place : List.of(folder, "common")) {
            String path = place + "/" + name;
            // Class.getResourceAsStream would first search every module of the JDK, which is slow.
            try (InputStream resource =
                    ProgramSource.class.getModule().getResourceAsStream("dev/lensfx/kernels/" + path)) {
                if (resource != null) {
                    expand(path, new String(resource.readAllBytes(), StandardCharsets.UTF_8), text, included);
                    return;
                }
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        throw new IllegalStateException("the jar has no kernel file " + name);
    }

    private void expand(String path, String content, StringBuilder text, Set<String> included) {
        text.append("#line 1 \"").append(path).append("\"\n");
        // The text between includes is copied whole, since this runs before Java has compiled anything.
        String lines = "\n" + content + "\n";
        int copied = 1;
        for (int at = lines.indexOf(INCLUDE); at >= 0; at = lines.indexOf(INCLUDE, copied - 1)) {
            text.append(lines.substring(copied, at + 1));
            copied = lines.indexOf('\n', at + 1) + 1;
            append(lines.substring(at + INCLUDE.length(), lines.lastIndexOf('"', copied - 1)), text, included);
            int nextLine = lines.substring(1, copied).split("\n", -1).length;
            text.append("#line " + nextLine + " \"" + path + "\"\n");
        }
        text.append(lines.substring(copied));
    }
}
