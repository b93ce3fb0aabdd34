package dev.lensfx.internal.estimate;

import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.internal.system.Hashes;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.ProcessingException;
import dev.lensfx.internal.system.Text;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Finds a model's file in a cache, or fetches it. Nothing but the request for that file leaves the machine. */
final class HubClient {
    private static final Message OWN_MAP = Message.option("depth", "DepthMaps.read");
    private static final Message OWN_MODEL = Message.option("depth-model", "DepthModel.open");

    private final DownloadEnvironment environment;
    private final ResumingDownload.Sleeper sleeper;

    /** The environment's variables are listed in docs/model.md. */
    HubClient(Map<String, String> environment) {
        this(environment, time -> Thread.sleep(time.toMillis()));
    }

    HubClient(Map<String, String> environment, ResumingDownload.Sleeper sleeper) {
        this.environment = new DownloadEnvironment(environment);
        this.sleeper = sleeper;
    }

    Path fetch(HubFile file, DownloadListener downloads) {
        Path own = cacheHome().resolve("lensfx/models").resolve(file.localName());
        Path theirs = hubCache().resolve("models--" + file.repository().replace("/", "--"));
        // Each of these names holds the hash or the revision, and hashing 100 MB at every start takes a second.
        for (Path known : List.of(
                own,
                theirs.resolve("blobs").resolve(file.sha256()),
                theirs.resolve("snapshots").resolve(file.revision()).resolve(file.path()))) {
            if (known.toFile().isFile() && known.toFile().length() == file.bytes()) {
                return known;
            }
        }
        Login.Split hub = Login.splitFrom(environment.get("HF_ENDPOINT"));
        String endpoint = hub.address().isEmpty()
                ? "https://huggingface.co"
                : hub.address().replaceFirst("/+$", "");
        String address = endpoint + "/" + file.repository() + "/resolve/" + file.revision() + "/" + file.path();
        if (!downloads.areAllowed()) {
            throw missing(
                    file,
                    address,
                    own,
                    Message.of(
                            "it is not in the cache, and ",
                            new Message("DepthModel.download", "Job.allowDownload", "a command"),
                            " would fetch it"));
        }
        if (environment.get("HF_HUB_OFFLINE").matches("(?i)1|true|yes|on")) {
            throw missing(file, address, own, Message.of("it is not in the cache, and HF_HUB_OFFLINE is set"));
        }
        downloads.started(
                "downloading the depth model " + file.title() + " (" + Text.number(file.bytes() / 1e6, 2) + " MB) from "
                        + endpoint + "/" + file.repository(),
                file.bytes());
        try {
            download(file, address, authorization(hub.login()), own, downloads);
            return own;
        } catch (IOException failure) {
            ProcessingException missing = missing(file, address, own, Message.of(reasonOf(failure)));
            missing.initCause(failure);
            throw missing;
        } finally {
            downloads.ended();
        }
    }

    /** Two processes may do this at once: each writes a file of its own, and renames it only once it is checked. */
    private void download(
            HubFile file, String address, @Nullable String authorization, Path target, DownloadListener downloads)
            throws IOException {
        AtomicFile.sweep(Files.createDirectories(target.resolveSibling("")));
        try (InputStream content = new Checked(
                new ResumingDownload(new HttpGet(environment), address, authorization, file.bytes(), sleeper),
                file,
                downloads)) {
            AtomicFile.write(target, content);
        }
    }

    /** A mirror's own login comes before the hub's token. */
    private @Nullable String authorization(@Nullable Login login) throws DownloadException {
        String token = environment.get("HF_TOKEN");
        // Java would refuse such a header, and quote it.
        if (login == null && !token.matches("\\p{Graph}*")) {
            throw new DownloadException("HF_TOKEN holds a space or another character that no token has");
        }
        return login != null ? login.basic() : token.isEmpty() ? null : "Bearer " + token;
    }

    private static String reasonOf(IOException failure) {
        if (failure instanceof DownloadException) {
            return String.valueOf(failure.getMessage());
        }
        if (failure instanceof SocketTimeoutException || failure.getCause() instanceof TimeoutException) {
            return "the download timed out";
        }
        if (failure instanceof UnknownHostException) {
            return "the host " + failure.getMessage() + " cannot be found";
        }
        if (failure instanceof FileSystemException unwritable) {
            return "cannot write " + unwritable.getFile() + " (" + Text.reason(unwritable)
                    + "); XDG_CACHE_HOME moves the cache";
        }
        return "the download failed (" + failure.getMessage() + ")";
    }

    private static ProcessingException missing(HubFile file, String address, Path place, Message reason) {
        return new ProcessingException(Message.of(
                "cannot get the depth model ",
                file.title(),
                ": ",
                reason,
                ". Save ",
                address,
                " as ",
                place,
                ", or name a model with ",
                OWN_MODEL,
                ", or give a depth map with ",
                OWN_MAP,
                "."));
    }

    private Path cacheHome() {
        return environment.path("XDG_CACHE_HOME", environment.home().resolve(".cache"));
    }

    private Path hubCache() {
        Path usual =
                environment.path("HF_HOME", cacheHome().resolve("huggingface")).resolve("hub");
        return environment.path("HF_HUB_CACHE", environment.path("HUGGINGFACE_HUB_CACHE", usual));
    }

    /** Reports the progress, and fails at the end unless the SHA-256 is right. */
    private static final class Checked extends DigestInputStream {
        private final HubFile file;
        private final DownloadListener downloads;
        private long count;

        Checked(InputStream content, HubFile file, DownloadListener downloads) {
            super(content, Hashes.sha256());
            this.file = file;
            this.downloads = downloads;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int read = super.read(into, offset, length);
            count += Math.max(0, read);
            if (read < 0
                    && !HexFormat.of().formatHex(getMessageDigest().digest()).equals(file.sha256())) {
                throw DownloadException.anotherFile();
            }
            downloads.progressed(count);
            return read;
        }
    }
}
