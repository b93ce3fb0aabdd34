package dev.lensfx.internal.estimate;

import dev.lensfx.io.SyntheticFiles;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;

/** An HTTP and SOCKS 5 proxy that wants a login. It leads to one port on loopback, whatever host it is asked for. */
final class LoopbackProxy implements AutoCloseable {
    /** The host and the port of each request that it has let through. */
    final List<String> targets = new CopyOnWriteArrayList<>();

    private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final int serverPort;
    private final String login;

    LoopbackProxy(int serverPort, String login) throws IOException {
        this.serverPort = serverPort;
        this.login = login;
        inBackground(this::accept);
    }

    /** A failure only means that one side has hung up. */
    private void inBackground(Callable<?> work) {
        threads.execute(new FutureTask<>(work));
    }

    String hostAndPort() {
        return "127.0.0.1:" + listener.getLocalPort();
    }

    private Void accept() throws IOException {
        while (true) {
            Socket client = listener.accept();
            inBackground(() -> serve(client));
        }
    }

    private Void serve(Socket client) throws IOException {
        try (client;
                Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort)) {
            DataInputStream in = new DataInputStream(client.getInputStream());
            int first = in.read();
            if (first == 5
                    ? socks(in, client.getOutputStream())
                    : http(first, in, client.getOutputStream(), server.getOutputStream())) {
                inBackground(() -> in.transferTo(server.getOutputStream()));
                server.getInputStream().transferTo(client.getOutputStream());
            }
        }
        return null;
    }

    private boolean socks(DataInputStream in, OutputStream out) throws IOException {
        counted(in);
        out.write(new byte[] {5, 2});
        in.readByte();
        boolean right = (counted(in) + ":" + counted(in)).equals(login);
        out.write(new byte[] {1, (byte) (right ? 0 : 1)});
        if (right) {
            boolean isAddress = (in.readInt() & 255) == 1;
            String host = isAddress ? InetAddress.getByAddress(in.readNBytes(4)).getHostAddress() : counted(in);
            targets.add(host + ":" + in.readUnsignedShort());
            out.write(new byte[] {5, 0, 0, 1, 127, 0, 0, 1, 0, 0});
        }
        return right;
    }

    private static String counted(DataInputStream in) throws IOException {
        return new String(in.readNBytes(in.readUnsignedByte()), StandardCharsets.UTF_8);
    }

    private boolean http(int first, DataInputStream in, OutputStream out, OutputStream server) throws IOException {
        StringBuilder head = new StringBuilder().append((char) first);
        while (head.indexOf("\r\n\r\n") < 0) {
            head.append((char) in.readUnsignedByte());
        }
        String header = "Proxy-Authorization: Basic "
                + Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8)) + "\r\n";
        if (head.indexOf(header) < 0) {
            out.write(SyntheticFiles.join(
                    "HTTP/1.1 407 Login\r\nProxy-Authenticate: Basic realm=\"test\"\r\nContent-Length: 0\r\n\r\n"));
            return false;
        }
        String target = head.toString().split(" ", 3)[1];
        if (first == 'C') {
            targets.add(target);
            out.write(SyntheticFiles.join("HTTP/1.1 200 Connected\r\n\r\n"));
        } else {
            targets.add(URI.create(target).getAuthority());
            server.write(SyntheticFiles.join(head.toString().replace(header, "")));
        }
        return true;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }
}
