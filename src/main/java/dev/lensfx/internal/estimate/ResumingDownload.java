package dev.lensfx.internal.estimate;

import dev.lensfx.internal.system.Hashes;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.security.cert.CertificateException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * A remote file as one stream, which fails at its end unless the SHA-256 is right. After a broken connection or a busy
 * server it goes on where it was.
 */
final class ResumingDownload extends InputStream {
    /** The wait before each try after the first. Progress starts the list again. */
    private static final int[] BACKOFF_SECONDS = {1, 2, 4, 8, 8};

    /** In all, however the download progresses. */
    private static final int MOST_RETRIES = 50;

    /** A server that asks for a longer wait is given up on. The hub's limits last five minutes. */
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

    private static final int TOO_MANY_REQUESTS = 429;
    private static final Pattern CONTENT_RANGE = Pattern.compile("bytes (\\d{1,18})-\\d+/(\\d+|\\*)");

    /** The hub states the seconds until a limit ends as in {@code RateLimit: "resolvers";r=0;t=55}. */
    private static final Pattern RATE_LIMIT_RESET = Pattern.compile(";\\s*t=(\\d+)");

    /** Tests replace it. */
    interface Sleeper {
        void sleep(Duration time) throws InterruptedException;
    }

    private final DownloadEnvironment environment;
    private final HubFile file;
    private final String address;
    private final Sleeper sleeper;
    private final DownloadListener downloads;
    private final MessageDigest digest = Hashes.sha256();
    private @Nullable String authorization;
    private @Nullable HttpAnswer answer;
    private Duration retryAfter = Duration.ZERO;
    private long position;
    private int failuresInARow;
    private int retries;

    ResumingDownload(
            DownloadEnvironment environment,
            HubFile file,
            String address,
            @Nullable String authorization,
            Sleeper sleeper,
            DownloadListener downloads) {
        this.environment = environment;
        this.file = file;
        this.address = address;
        this.authorization = authorization;
        this.sleeper = sleeper;
        this.downloads = downloads;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int most) throws IOException {
        long length = file.bytes();
        while (position < length) {
            try {
                int count = (answer == null ? open() : answer).body().read(into, offset, (int)
                        Math.min(most, length - position));
                if (count < 0) {
                    throw new IOException("it ended after " + position + " of " + length + " bytes");
                }
                position += count;
                failuresInARow = 0;
                digest.update(into, offset, count);
                downloads.progressed(position);
                return count;
            } catch (IOException failure) {
                close();
                waitAfter(failure);
            }
        }
        if (!HexFormat.of().formatHex(digest.digest()).equals(file.sha256())) {
            throw DownloadException.anotherFile();
        }
        return -1;
    }

    private HttpAnswer open() throws IOException {
        HttpAnswer opened = HttpGet.send(environment, address, authorization, position);
        answer = opened;
        int status = opened.status();
        if (status == HttpURLConnection.HTTP_UNAUTHORIZED && authorization != null) {
            // The model is public, and an expired token must not stand in its way.
            authorization = null;
            close();
            return open();
        }
        if (status == HttpURLConnection.HTTP_CLIENT_TIMEOUT || status == TOO_MANY_REQUESTS || status / 100 == 5) {
            Matcher limit = RATE_LIMIT_RESET.matcher(opened.header("ratelimit"));
            retryAfter = parseRetryAfter(
                    status == TOO_MANY_REQUESTS && limit.find() ? limit.group(1) : opened.header("retry-after"));
            throw new IOException("the server answers HTTP " + status);
        }
        if (status == HttpURLConnection.HTTP_PROXY_AUTH) {
            throw new DownloadException(
                    "the proxy answers HTTP 407: its variable needs the right user:password@ before the host");
        }
        Matcher range = CONTENT_RANGE.matcher(opened.header("content-range"));
        long start = status == HttpURLConnection.HTTP_OK
                ? 0
                : status == HttpURLConnection.HTTP_PARTIAL && range.matches()
                        ? Long.parseLong(range.group(1))
                        : Long.MAX_VALUE;
        if (start > position) {
            throw new DownloadException("the server answers HTTP " + status
                    + (status / 100 == 2 ? ", with other bytes than were asked for" : ""));
        }
        if (status == HttpURLConnection.HTTP_OK && opened.length() >= 0 && opened.length() != file.bytes()) {
            throw DownloadException.anotherFile();
        }
        // A server may ignore the range, and start again.
        opened.body().skipNBytes(position - start);
        return opened;
    }

    /** In seconds, or as a date. */
    private static Duration parseRetryAfter(String value) {
        try {
            return value.matches("\\d{1,12}")
                    ? Duration.ofSeconds(Long.parseLong(value))
                    : Duration.between(Instant.now(), DateTimeFormatter.RFC_1123_DATE_TIME.parse(value, Instant::from));
        } catch (DateTimeException missingOrMalformed) {
            return Duration.ZERO;
        }
    }

    /** Throws the failure unless another try may mend it. */
    private void waitAfter(IOException failure) throws IOException {
        if (failure instanceof SSLException && failure.getCause() instanceof CertificateException) {
            throw new DownloadException(
                    "the server's certificate is not trusted (" + failure.getMessage()
                            + "); if a company's proxy signs it, name the company's certificates in SSL_CERT_FILE",
                    failure);
        }
        if (retryAfter.compareTo(LONGEST_WAIT) > 0) {
            throw new DownloadException(
                    failure.getMessage() + ", and asks to try again in " + retryAfter.toSeconds() + " seconds");
        }
        // A host that has never been found means that the machine is offline.
        if (failure instanceof DownloadException
                || (failure instanceof UnknownHostException && position == 0)
                || failuresInARow == BACKOFF_SECONDS.length
                || retries++ == MOST_RETRIES) {
            throw failure;
        }
        Duration backoff = Duration.ofSeconds(BACKOFF_SECONDS[failuresInARow++]);
        try {
            sleeper.sleep(retryAfter.compareTo(backoff) > 0 ? retryAfter : backoff);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new DownloadException("the download was interrupted", interrupted);
        }
        retryAfter = Duration.ZERO;
    }

    @Override
    public void close() {
        if (answer != null) {
            answer.close();
        }
        answer = null;
    }
}
