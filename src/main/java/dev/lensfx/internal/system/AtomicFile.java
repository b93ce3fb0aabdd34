package dev.lensfx.internal.system;

import dev.lensfx.LensFxException;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a file whole or not at all: under a hidden name first, then renamed. */
public final class AtomicFile {

    /** Held while a partial file is created or renamed, so that the shutdown hook misses none. */
    private static final Lock LOCK = new ReentrantLock();

    private static final Set<Path> PARTIAL_FILES = ConcurrentHashMap.newKeySet();
    private static final AtomicBoolean HAS_SHUTDOWN_HOOK = new AtomicBoolean();
    private static final long PROCESS_ID = ProcessHandle.current().pid();

    /** A file system may refuse a write while it still reports a few free blocks. */
    private static final long LEAST_ROOM_BYTES = 64 << 10;

    /** A write failed, and the disk had no room at that moment. */
    public static final class DiskFullException extends IOException {
        private static final long serialVersionUID = 1L;

        public DiskFullException(IOException cause) {
            super("No space left on device", cause);
        }
    }

    private AtomicFile() {}

    public static void write(Path target, InputStream content) throws IOException {
        Path partial = partialBeside(target);
        PARTIAL_FILES.add(partial);
        try {
            create(partial, target);
            try (OutputStream out = Files.newOutputStream(partial, StandardOpenOption.WRITE)) {
                content.transferTo(out);
            }
            rename(partial, target);
        } catch (IOException failure) {
            // This is measured now, before the partial file is deleted.
            throw hasNoRoom(partial) ? new DiskFullException(failure) : failure;
        } finally {
            Files.deleteIfExists(partial);
            PARTIAL_FILES.remove(partial);
        }
    }

    /**
     * A new hidden name, which {@link #sweep} knows. It is not derived from the target's, which may be as long as a
     * name can be.
     */
    public static Path partialBeside(Path target) {
        return target.resolveSibling(".lensfx-" + PROCESS_ID + "-"
                + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
    }

    /** Like {@link #write}, but follows a symbolic link, and fails with a message that names the target. */
    public static void replace(Path target, byte[] content) {
        try {
            write(Files.exists(target) ? target.toRealPath() : target, new ByteArrayInputStream(content));
        } catch (IOException failure) {
            throw new LensFxException("cannot write " + target + ": " + Text.reason(failure), failure);
        }
    }

    /**
     * Creates an empty partial file. If it is to replace a file, nobody else may read it until it has that one's mode.
     */
    public static void create(Path partial, Path target) throws IOException {
        LOCK.lock();
        try {
            if (hasMode(target)) {
                Files.createFile(
                        partial, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            } else {
                Files.createFile(partial);
            }
        } finally {
            LOCK.unlock();
        }
    }

    private static boolean hasMode(Path file) {
        return Files.isRegularFile(file) && Files.getFileAttributeView(file, PosixFileAttributeView.class) != null;
    }

    private static void copyAccess(PosixFileAttributes old, PosixFileAttributeView partial) {
        Set<PosixFilePermission> mode = new HashSet<>(old.permissions());
        // Only root may give a file away, and a file system such as FAT has no modes.
        try {
            try {
                partial.setGroup(old.group());
            } catch (FileSystemException notAMember) {
                // The old group's rights must not pass to another.
                mode.removeAll(PosixFilePermissions.fromString("---rwx---"));
            }
            partial.setPermissions(mode);
            partial.setOwner(old.owner());
        } catch (IOException refused) {
            Log.debug(AtomicFile.class, "The file's owner or mode stays as it is", refused);
        }
    }

    /** Gives a partial file its name, and the mode, the group and the owner of any file that it replaces. */
    public static void rename(Path partial, Path target) throws IOException {
        if (hasMode(target)) {
            copyAccess(
                    Files.readAttributes(target, PosixFileAttributes.class),
                    Files.getFileAttributeView(partial, PosixFileAttributeView.class));
        }
        LOCK.lock();
        try {
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            LOCK.unlock();
        }
    }

    /** Whether a full disk is behind a failure to write into this folder. An IOException has no error code. */
    public static boolean isDiskFull(Throwable failure, Path folder) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof DiskFullException || (cause instanceof IOException && hasNoRoom(folder))) {
                return true;
            }
        }
        return false;
    }

    private static boolean hasNoRoom(Path path) {
        File file = path.toFile();
        return file.getTotalSpace() > 0 && file.getUsableSpace() < LEAST_ROOM_BYTES;
    }

    /** Has Ctrl-C delete the partial files. Not for a host program, whose own shutdown hooks may still write. */
    public static void abandonOnExit() {
        if (!HAS_SHUTDOWN_HOOK.getAndSet(true)) {
            Runtime.getRuntime().addShutdownHook(new Thread(AtomicFile::abandon, "lensfx-exit"));
        }
    }

    /** Never unlocks: the other threads keep running until the process halts, and must not create more files. */
    private static void abandon() {
        LOCK.lock();
        PARTIAL_FILES.forEach(partial -> partial.toFile().delete());
    }

    /** Deletes what processes that were killed while writing have left in a folder. */
    public static void sweep(Path folder) throws IOException {
        Pattern partial = Pattern.compile("\\.lensfx-(\\d{1,18})-\\p{XDigit}+\\.part");
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, ".lensfx-*.part")) {
            for (Path file : files) {
                Matcher name = partial.matcher(String.valueOf(file.getFileName()));
                if (name.matches()
                        && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }
}
