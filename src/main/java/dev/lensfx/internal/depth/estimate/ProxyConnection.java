package dev.lensfx.internal.depth.estimate;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** One GET through a proxy that wants a login: HTTP (RFC 9110 and 9112) or SOCKS 5 (RFC 1928 and 1929). */
final class ProxyConnection {
    private static final int LONGEST_LINE = 16 << 10;
    private static final int MOST_HEADERS = 200;
    private static final byte SOCKS_VERSION = 5;
    private static final byte NO_LOGIN = 0;
    private static final byte WITH_PASSWORD = 2;
    private static final byte CONNECT = 1;
    private static final byte IPV4 = 1;
    private static final byte HOST_NAME = 3;

    private final ProxyServer proxy;
    private final DownloadEnvironment environment;
    private Socket socket = new Socket(Proxy.NO_PROXY);

    private ProxyConnection(ProxyServer proxy, DownloadEnvironment environment) {
        this.proxy = proxy;
        this.environment = environment;
    }

    static HttpAnswer get(ProxyServer proxy, URI address, Map<String, String> headers, DownloadEnvironment environment)
            throws IOException {
        ProxyConnection connection = new ProxyConnection(proxy, environment);
        try {
            return connection.get(URI.create(address.toASCIIString()), headers);
        } catch (IOException | RuntimeException failure) {
            connection.socket.close();
            throw failure;
        }
    }

    private HttpAnswer get(URI address, Map<String, String> headers) throws IOException {
        boolean secure = address.getScheme().equalsIgnoreCase("https");
        int port = address.getPort() >= 0 ? address.getPort() : secure ? 443 : 80;
        String host = address.getHost() + (address.getPort() >= 0 ? ":" + port : "");
        String target = (address.getRawPath().isEmpty() ? "/" : address.getRawPath())
                + (address.getRawQuery() == null ? "" : "?" + address.getRawQuery());
        socket.connect(new InetSocketAddress(proxy.host(), proxy.port()), environment.timeoutMillis());
        socket.setSoTimeout(environment.timeoutMillis());
        if (proxy.scheme().equals("https")) {
            startTls(proxy.host(), proxy.port());
        }
        Login login = proxy.login();
        Map<String, String> forProxy = login == null ? Map.of() : Map.of("Proxy-Authorization", login.basic());
        Map<String, String> all = new LinkedHashMap<>(headers);
        all.put("Connection", "close");
        if (proxy.isSocks() && login != null) {
            connectBySocks(login, address.getHost(), port);
        } else if (secure) {
            String authority = address.getHost() + ":" + port;
            // Unbuffered, as all that follows the proxy's answer belongs to TLS.
            HttpAnswer tunnel = request("CONNECT " + authority, authority, forProxy, socket.getInputStream());
            if (tunnel.status() / 100 != 2) {
                return tunnel;
            }
        } else {
            all.putAll(forProxy);
            target = "http://" + host + target;
        }
        if (secure) {
            startTls(address.getHost(), port);
        }
        return request("GET " + target, host, all, new BufferedInputStream(socket.getInputStream()));
    }

    private void startTls(String host, int port) throws IOException {
        SSLSocket secured =
                (SSLSocket) environment.tls().createSocket(socket, host.replaceAll("[\\[\\]]", ""), port, true);
        socket = secured;
        SSLParameters parameters = secured.getSSLParameters();
        // Without this, a socket accepts a certificate for any host.
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        secured.setSSLParameters(parameters);
        secured.startHandshake();
    }

    /** The proxy looks the host's name up. */
    private void connectBySocks(Login login, String host, int port) throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        send(new byte[] {SOCKS_VERSION, 2, NO_LOGIN, WITH_PASSWORD});
        int version = in.readByte();
        int method = in.readByte();
        if (version != SOCKS_VERSION || (method != NO_LOGIN && method != WITH_PASSWORD)) {
            throw new DownloadException("the proxy does not speak SOCKS 5 with a password");
        }
        if (method == WITH_PASSWORD) {
            send(new byte[] {1}, counted(login.user()), counted(login.password()));
            if ((in.readUnsignedShort() & 0xff) != 0) {
                throw new DownloadException("the SOCKS proxy refuses its user name or password");
            }
        }
        send(
                new byte[] {SOCKS_VERSION, CONNECT, 0, HOST_NAME},
                counted(host.replaceAll("[\\[\\]]", "").getBytes(StandardCharsets.US_ASCII)),
                new byte[] {(byte) (port >> 8), (byte) port});
        int reply = in.readUnsignedShort() & 0xff;
        if (reply != 0) {
            throw new IOException("the SOCKS proxy cannot reach " + host + ", with code " + reply);
        }
        int addressType = in.readUnsignedShort() & 0xff;
        // The address and the port that the proxy has bound.
        in.readFully(new byte[(addressType == IPV4 ? 4 : addressType == HOST_NAME ? in.readUnsignedByte() : 16) + 2]);
    }

    private static byte[] counted(byte[] text) throws DownloadException {
        if (text.length > 0xff) {
            throw new DownloadException("SOCKS takes names and passwords of at most 255 bytes");
        }
        return ByteBuffer.allocate(1 + text.length)
                .put((byte) text.length)
                .put(text)
                .array();
    }

    private void send(byte[]... parts) throws IOException {
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(message::writeBytes);
        message.writeTo(socket.getOutputStream());
        socket.getOutputStream().flush();
    }

    private HttpAnswer request(String start, String host, Map<String, String> headers, InputStream in)
            throws IOException {
        StringBuilder request = new StringBuilder(start + " HTTP/1.1\r\nHost: " + host + "\r\n");
        headers.forEach((name, value) -> request.append(name + ": " + value + "\r\n"));
        send((request + "\r\n").getBytes(StandardCharsets.ISO_8859_1));
        Map<String, String> answered = new HashMap<>();
        int status = 0;
        // A status of 1xx only announces the real one.
        for (int lines = 0; status < HttpURLConnection.HTTP_OK; ) {
            String first = line(in);
            if (!first.matches("HTTP/1\\.\\d \\d{3}( .*)?")) {
                throw new DownloadException("what came through the proxy is not HTTP");
            }
            status = Integer.parseInt(first.substring(9, 12));
            answered.clear();
            for (String line = first; !line.isEmpty(); line = line(in)) {
                if (++lines > MOST_HEADERS) {
                    throw new DownloadException("the answer has more than " + MOST_HEADERS + " headers");
                }
                int colon = line.indexOf(':');
                answered.put(
                        line.substring(0, Math.max(0, colon)).toLowerCase(Locale.ROOT),
                        line.substring(colon + 1).strip());
            }
        }
        boolean chunked = answered.getOrDefault("transfer-encoding", "").equalsIgnoreCase("chunked");
        return new HttpAnswer(status, answered, chunked ? new ChunkedBody(in) : in, socket);
    }

    private static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0 || line.length() > LONGEST_LINE) {
                throw new IOException("the answer is cut short, or has too long a line");
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }

    /** Each chunk follows a line with its length in hexadecimal, and the last is empty. */
    private static final class ChunkedBody extends InputStream {
        private final InputStream in;
        private long left;
        private boolean ended;

        ChunkedBody(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (left == 0 && !ended) {
                String first = line(in);
                String size = (first.isEmpty() ? line(in) : first).split(";", 2)[0].strip();
                if (!size.matches("\\p{XDigit}{1,15}")) {
                    throw new IOException("the answer's chunks are damaged");
                }
                left = Long.parseLong(size, 16);
                ended = left == 0;
            }
            int count = ended ? -1 : in.read(into, offset, (int) Math.min(length, left));
            left -= Math.max(0, count);
            return count;
        }
    }
}
