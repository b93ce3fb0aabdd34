package dev.lensfx.internal.estimate;

import dev.lensfx.internal.system.AtomicFile;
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
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Finds a model's file in a cache, or fetches it. Nothing but the request for that file leaves the machine. */
final class HubClient {
    private static final Message FETCHER = new Message("DepthModel.download", "Job.allowDownload", "a command");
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
        Path cache = environment.path("XDG_CACHE_HOME", environment.home().resolve(".cache"));
        Path own = cache.resolve("lensfx/models").resolve(file.localName());
        Path hubCache =
                environment.path("HF_HOME", cache.resolve("huggingface")).resolve("hub");
        Path theirs = environment
                .path("HF_HUB_CACHE", environment.path("HUGGINGFACE_HUB_CACHE", hubCache))
                .resolve("models--" + file.repository().replace("/", "--"));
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
            throw missing(file, address, own, Message.of("it is not in the cache, and ", FETCHER, " would fetch it"));
        }
        if (environment.get("HF_HUB_OFFLINE").matches("(?i)1|true|yes|on")) {
            throw missing(file, address, own, Message.of("it is not in the cache, and HF_HUB_OFFLINE is set"));
        }
        downloads.started(
                "downloading the depth model " + file.title() + " (" + Text.number(file.bytes() / 1e6, 2) + " MB) from "
                        + endpoint + "/" + file.repository(),
                file.bytes());
        try (InputStream content =
                new ResumingDownload(environment, file, address, authorization(hub.login()), sleeper, downloads)) {
            // Two processes may do this at once: each writes a file of its own, and renames it only once it is checked.
            AtomicFile.sweep(Files.createDirectories(own.resolveSibling("")));
            AtomicFile.write(own, content);
            return own;
        } catch (IOException failure) {
            ProcessingException missing = missing(file, address, own, Message.of(reasonOf(failure)));
            missing.initCause(failure);
            throw missing;
        } finally {
            downloads.ended();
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
        Message others = Message.of("name a model with ", OWN_MODEL, ", or give a depth map with ", OWN_MAP, ".");
        String save = ". Save " + address + " as " + place + ", or ";
        return new ProcessingException(
                Message.of("cannot get the depth model ", file.title(), ": ", reason, save, others));
    }
}
