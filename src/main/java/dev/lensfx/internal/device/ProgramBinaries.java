package dev.lensfx.internal.device;

import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.internal.system.Checksum;
import dev.lensfx.internal.system.Hashes;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.NativeLibraries;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;

/**
 * Compiled programs on disk, since some drivers keep none and take seconds to compile the lens. A file is a line with
 * the binary's checksum, and then the binary. A driver may crash on a damaged one.
 */
record ProgramBinaries(Path folder, ComputeDevice device) {

    static ProgramBinaries inCache(ComputeDevice device) {
        return new ProgramBinaries(NativeLibraries.cache().resolve("kernels"), device);
    }

    /** Empty if there is none, or it is damaged. */
    Optional<byte[]> read(ProgramSource source) {
        try (InputStream file = new BufferedInputStream(Files.newInputStream(fileOf(source)))) {
            StringBuilder checksum = new StringBuilder();
            for (int next = file.read(); next != '\n' && next >= 0; next = file.read()) {
                checksum.append((char) next);
            }
            return Optional.of(file.readAllBytes())
                    .filter(binary -> Checksum.of(binary).contentEquals(checksum));
        } catch (IOException missing) {
            return Optional.empty();
        }
    }

    void write(ProgramSource source, byte[] binary) {
        byte[] checksum = (Checksum.of(binary) + "\n").getBytes(StandardCharsets.US_ASCII);
        try {
            Files.createDirectories(folder);
            AtomicFile.write(
                    fileOf(source),
                    new SequenceInputStream(new ByteArrayInputStream(checksum), new ByteArrayInputStream(binary)));
        } catch (IOException failure) {
            Log.debug(ProgramBinaries.class, "The next run will compile again", failure);
        }
    }

    Path fileOf(ProgramSource source) {
        String key = String.join(
                "\0", source.text(), source.allOptions(), device.name(), device.platform(), device.driver());
        return folder.resolve(HexFormat.of().formatHex(Hashes.sha256().digest(key.getBytes(StandardCharsets.UTF_8))));
    }
}
