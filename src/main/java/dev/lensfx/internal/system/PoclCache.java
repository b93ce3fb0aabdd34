package dev.lensfx.internal.system;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * PoCL's folder of compiled kernels. PoCL loads them unchecked, and aborts the process if one is damaged. So a ledger
 * holds each file's checksum, and a file that differs is deleted, which makes PoCL compile it again.
 */
record PoclCache(Path folder) {
    private static final String LEDGER = "lensfx-checksums";

    /** Records the new files, and deletes the damaged ones. It reads only those whose size or time has changed. */
    void check() {
        try {
            Path file = folder.resolve(LEDGER);
            Map<String, String> before = new HashMap<>();
            for (String line :
                    Files.exists(file) ? Files.readAllLines(file, StandardCharsets.ISO_8859_1) : List.<String>of()) {
                int tab = line.indexOf('\t');
                before.put(line.substring(0, Math.max(0, tab)), line.substring(tab + 1));
            }
            Map<String, String> now = new HashMap<>();
            // The programs lie in folders of two letters, among a great many temporary files.
            for (String name : Objects.requireNonNullElse(folder.toFile().list(), new String[0])) {
                if (name.length() == 2) {
                    visit(name, before, now);
                }
            }
            if (!now.equals(before)) {
                StringBuilder lines = new StringBuilder();
                now.forEach((name, entry) ->
                        lines.append(name).append('\t').append(entry).append('\n'));
                // This runs at exit too, when AtomicFile refuses to write.
                Path partial = Files.writeString(AtomicFile.partialBeside(file), lines);
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException failure) {
            Log.debug(PoclCache.class, "Cannot check " + folder, failure);
        }
    }

    private void visit(String name, Map<String, String> before, Map<String, String> now) throws IOException {
        File file = new File(folder.toFile(), name);
        if (!name.endsWith(".so") && !name.endsWith(".bc")) {
            for (String child : Objects.requireNonNullElse(file.list(), new String[0])) {
                visit(name + "/" + child, before, now);
            }
            return;
        }
        String stamp = file.length() + "@" + file.lastModified() + " ";
        String known = before.getOrDefault(name, "");
        if (known.startsWith(stamp)) {
            now.put(name, known);
            return;
        }
        byte[] content = Files.readAllBytes(file.toPath());
        String checksum = Checksum.of(content);
        if (isComplete(content) && (known.isEmpty() || known.endsWith(" " + checksum))) {
            // After a power cut, a file that had not reached the disk could have its size and time, and no content.
            try (FileChannel written = FileChannel.open(file.toPath())) {
                written.force(false);
            }
            now.put(name, stamp + checksum);
        } else {
            Files.deleteIfExists(file.toPath());
        }
    }

    /** For a file that the ledger does not know: whether it is as long as its header says, in ELF or LLVM's bitcode. */
    private static boolean isComplete(byte[] content) {
        ByteBuffer bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
        if (content.length < 64 || bytes.getInt(0) == 0) {
            return false;
        }
        if (bytes.getInt(0) == 0x464c457f && content[4] == 2) {
            // The table of sections comes last: its offset, the size of an entry, and their number.
            return bytes.getLong(0x28) + (long) bytes.getShort(0x3a) * bytes.getShort(0x3c) <= content.length;
        }
        long end = bytes.getInt(0) == 0xdec04342 ? 4 : content.length;
        // Each block states its length in words, after a word of its own.
        while (end + 8 <= content.length) {
            end += 8 + 4 * Integer.toUnsignedLong(bytes.getInt((int) end + 4));
        }
        return end <= content.length;
    }
}
