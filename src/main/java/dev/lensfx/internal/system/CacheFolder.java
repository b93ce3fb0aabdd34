package dev.lensfx.internal.system;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where native code is kept between runs. It is loaded unchecked, so nobody else may be able to write there. */
final class CacheFolder {
    private static @Nullable Path temporary;

    private CacheFolder() {}

    /** The folder in the user's XDG cache; null if it cannot be written. */
    static @Nullable Path inHome() {
        String chosen = System.getenv("XDG_CACHE_HOME");
        Path base = chosen == null || chosen.isEmpty()
                ? Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")), ".cache")
                : Path.of(chosen);
        Path folder = base.resolve("lensfx");
        try {
            return base.isAbsolute()
                            && Files.isWritable(Files.isDirectory(folder) ? folder : Files.createDirectories(folder))
                    ? folder
                    : null;
        } catch (IOException readOnly) {
            return null;
        }
    }

    static synchronized Path temporary() throws IOException {
        if (temporary == null) {
            temporary = privateIn(Path.of(System.getProperty("java.io.tmpdir")));
        }
        return temporary;
    }

    /**
     * This user's private folder in a shared one, with the same name at every run. If another user holds that name, it
     * is a new folder that is deleted at exit.
     */
    static Path privateIn(Path shared) throws IOException {
        Path fresh = Files.createTempDirectory(shared, "lensfx");
        // Not user.name, which is "?" for every user that a container has no name for.
        UserPrincipal user = Files.getOwner(fresh);
        Path persistent = shared.resolve("lensfx-cache-" + user.getName().replaceAll("\\W", "_"))
                .toAbsolutePath();
        if (claim(persistent, user)) {
            Files.delete(fresh);
            return persistent;
        }
        Runtime.getRuntime().addShutdownHook(new Thread(new TemporaryFolder(fresh)::close, "lensfx-exit"));
        return fresh.toAbsolutePath();
    }

    private static boolean claim(Path folder, UserPrincipal user) throws IOException {
        if (!folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            // Windows gives each user a temporary folder of their own.
            return Files.getOwner(Files.createDirectories(folder), LinkOption.NOFOLLOW_LINKS)
                    .equals(user);
        }
        Set<PosixFilePermission> own = PosixFilePermissions.fromString("rwx------");
        try {
            Files.createDirectory(folder, PosixFilePermissions.asFileAttribute(own));
            return true;
        } catch (FileAlreadyExistsException earlier) {
            PosixFileAttributes found =
                    Files.readAttributes(folder, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            return found.isDirectory()
                    && found.owner().equals(user)
                    && found.permissions().equals(own);
        }
    }
}
