package dev.lensfx.internal.depth.estimate;

import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.internal.system.Hashes;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.ProcessingException;
import dev.lensfx.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Finds a model's file in a cache, or fetches it. Nothing but the request for that file leaves the machine. */
public final class HubClient {
    private static final Message OWN_MAP = Message.option("depth", "DepthMaps.read");
    private static final Message OWN_MODEL = Message.option("depth-model", "DepthModel.open");

    private final Map<String, String> environment;

    /** Its variables are those of Hugging Face's own client, and those of the proxies. */
    public HubClient(Map<String, String> environment) {
        this.environment = environment;
    }

    public Path fetch(HubFile file, DownloadListener downloads) {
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
        String endpoint = variable("HF_ENDPOINT", "https://huggingface.co").replaceFirst("/+$", "");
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
        if (variable("HF_HUB_OFFLINE", "").matches("(?i)1|true|yes|on")) {
            throw missing(file, address, own, Message.of("it is not in the cache, and HF_HUB_OFFLINE is set"));
        }
        downloads.started(
                "downloading the depth model " + file.title() + " (" + Text.number(file.bytes() / 1e6, 2) + " MB) from "
                        + withoutPassword(endpoint) + "/" + file.repository(),
                file.bytes());
        try {
            download(file, address, own, downloads);
            return own;
        } catch (IOException | IllegalArgumentException failure) {
            ProcessingException missing = missing(file, address, own, Message.of(reasonOf(failure)));
            missing.initCause(failure);
            throw missing;
        } finally {
            downloads.ended();
        }
    }

    /** Two processes may do this at once: each writes a file of its own, and renames it only once it is checked. */
    private void download(HubFile file, String address, Path target, DownloadListener downloads) throws IOException {
        AtomicFile.sweep(Files.createDirectories(target.resolveSibling("")));
        try (InputStream content = new Checked(new HttpGet(environment).open(URI.create(address)), file, downloads)) {
            AtomicFile.write(target, content);
        }
    }

    private static String reasonOf(Exception failure) {
        if (failure instanceof SocketTimeoutException) {
            return "the download timed out";
        }
        if (failure instanceof UnknownHostException) {
            return "the host " + failure.getMessage() + " cannot be found";
        }
        if (failure instanceof FileSystemException unwritable) {
            return "cannot write " + unwritable.getFile() + " (" + Text.reason(unwritable)
                    + "); XDG_CACHE_HOME moves the cache";
        }
        return "the download failed (" + withoutPassword(String.valueOf(failure.getMessage())) + ")";
    }

    private static ProcessingException missing(HubFile file, String address, Path place, Message reason) {
        return new ProcessingException(Message.of(
                "cannot get the depth model ",
                file.title(),
                ": ",
                reason,
                ". Save ",
                withoutPassword(address),
                " as ",
                place,
                ", or name a model with ",
                OWN_MODEL,
                ", or give a depth map with ",
                OWN_MAP,
                "."));
    }

    private static String withoutPassword(String text) {
        return text.replaceAll("//[^/@\\s]*@", "//");
    }

    private Path cacheHome() {
        return Path.of(variable("XDG_CACHE_HOME", variable("HOME", System.getProperty("user.home")) + "/.cache"));
    }

    private Path hubCache() {
        String home = variable("HF_HOME", cacheHome().resolve("huggingface").toString());
        return Path.of(variable("HF_HUB_CACHE", variable("HUGGINGFACE_HUB_CACHE", home + "/hub")));
    }

    private String variable(String name, String otherwise) {
        String value = environment.getOrDefault(name, "").strip();
        return value.isEmpty() ? otherwise : value;
    }

    /** Fails, in place of ending, unless what has passed is the file. */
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
            if (read < 0 && count < file.bytes()) {
                throw new IOException("it ended after " + count + " of " + file.bytes() + " bytes");
            }
            if (count > file.bytes()
                    || (read < 0
                            && !HexFormat.of()
                                    .formatHex(getMessageDigest().digest())
                                    .equals(file.sha256()))) {
                throw new IOException("what came is another file, with another SHA-256");
            }
            downloads.progressed(count);
            return read;
        }
    }
}
