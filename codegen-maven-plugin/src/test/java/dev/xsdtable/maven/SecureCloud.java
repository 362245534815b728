package dev.xsdtable.maven;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.xsdtable.testing.LocalCloud;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.Signature;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;

/**
 * Puts TLS before a local cloud, with a certificate and a service-account key that are made for the
 * test, and a token endpoint that takes only what this key has signed.
 *
 * <p>The loader speaks TLS to the Write API only on port 443, which a test cannot open. So it is
 * given a proxy, which answers for that address itself. No name but localhost resolves for it.
 */
final class SecureCloud implements AutoCloseable {
  static final String TOKEN = "token-for-the-test";

  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final String PASSWORD = "for-the-test";
  private static final String WRITE_API = "write-api.test:443";

  private final Path folder;
  private final KeyStore keys;
  private final SSLContext tls = SSLContext.getInstance("TLS");
  private final HttpServer tokens = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<ServerSocket> fronts = new ArrayList<>();
  private final Map<String, StringBuffer> received = new ConcurrentHashMap<>();
  private final int storage;
  private final int bigQuery;
  private final int proxy;

  SecureCloud(LocalCloud cloud, Path folder) throws Exception {
    this.folder = folder;
    keys = makeKeys(folder.resolve("keys.p12"));
    KeyManagerFactory managers = KeyManagerFactory.getInstance("PKIX");
    managers.init(keys, PASSWORD.toCharArray());
    tls.init(managers.getKeyManagers(), null, null);
    tokens.createContext("/token", this::grantToken);
    tokens.start();
    int http = URI.create(cloud.httpEndpoint()).getPort();
    storage = front("storage", http, false);
    bigQuery = front("bigquery", http, false);
    proxy = front("write", URI.create("//" + cloud.grpcEndpoint()).getPort(), true);
    writeKeyFile(front("token", tokens.getAddress().getPort(), false));
    Files.writeString(folder.resolve("hosts"), LOOPBACK.getHostAddress() + " localhost\n");
  }

  /** Returns the command that runs a loader against this cloud, as the service account. */
  ProcessBuilder loader(Path jar, String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Project.tool("java"),
                "-Djavax.net.ssl.trustStore=" + folder.resolve("keys.p12"),
                "-Djavax.net.ssl.trustStorePassword=" + PASSWORD,
                "-Djdk.net.hosts.file=" + folder.resolve("hosts"),
                "-Dhttps.proxyHost=localhost",
                "-Dhttps.proxyPort=" + proxy,
                "-jar",
                jar.toString(),
                "--gcs-endpoint=https://localhost:" + storage,
                "--bigquery-endpoint=https://localhost:" + bigQuery,
                "--bigquery-grpc-endpoint=" + WRITE_API));
    command.addAll(List.of(arguments));
    ProcessBuilder java = new ProcessBuilder(command);
    java.environment().clear();
    java.environment().put("GOOGLE_APPLICATION_CREDENTIALS", folder.resolve("key.json").toString());
    java.environment().put("NO_GCE_CHECK", "true");
    return java;
  }

  /**
   * Returns all that clients sent inside TLS to {@code storage}, {@code bigquery} or {@code write}.
   */
  String received(String service) {
    return received.get(service).toString();
  }

  private static KeyStore makeKeys(Path file) throws Exception {
    List<String> command = new ArrayList<>(List.of(Project.tool("keytool"), "-genkeypair"));
    command.addAll(List.of("-alias", "test", "-keyalg", "RSA", "-dname", "CN=test"));
    command.addAll(List.of("-ext", "SAN=dns:localhost,dns:write-api.test"));
    command.addAll(List.of("-keystore", file.toString(), "-storepass", PASSWORD));
    Project.run(new ProcessBuilder(command));
    return KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
  }

  private void writeKeyFile(int tokenPort) throws IOException, GeneralSecurityException {
    byte[] key = keys.getKey("test", PASSWORD.toCharArray()).getEncoded();
    String pem =
        "-----BEGIN PRIVATE KEY-----\n%s\n-----END PRIVATE KEY-----\n"
            .formatted(Base64.getMimeEncoder().encodeToString(key));
    Map<String, String> account =
        Map.of(
            "type", "service_account",
            "project_id", "acme",
            "client_id", "1",
            "client_email", "loader@acme.test",
            "private_key_id", "1",
            "private_key", pem,
            "token_uri", "https://localhost:" + tokenPort + "/token");
    Files.writeString(folder.resolve("key.json"), new Gson().toJson(account));
  }

  private void grantToken(HttpExchange exchange) throws IOException {
    try (exchange) {
      String form = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      String jwt = form.replaceFirst(".*assertion=([^&]*).*", "$1");
      int dot = jwt.lastIndexOf('.');
      Signature rsa = Signature.getInstance("SHA256withRSA");
      rsa.initVerify(keys.getCertificate("test").getPublicKey());
      rsa.update(jwt.substring(0, dot).getBytes(UTF_8));
      if (!rsa.verify(Base64.getUrlDecoder().decode(jwt.substring(dot + 1)))) {
        exchange.sendResponseHeaders(401, -1);
        return;
      }
      byte[] grant =
          new Gson().toJson(Map.of("access_token", TOKEN, "expires_in", 3600)).getBytes(UTF_8);
      exchange.getResponseHeaders().add("Content-Type", "application/json");
      exchange.sendResponseHeaders(200, grant.length);
      exchange.getResponseBody().write(grant);
    } catch (GeneralSecurityException e) {
      throw new IOException(e);
    }
  }

  /** Returns a port on which TLS leads to a plain one. */
  @SuppressWarnings("JdkObsolete") // Several threads append.
  private int front(String service, int plainPort, boolean asProxy) throws IOException {
    ServerSocket server = new ServerSocket(0, 0, LOOPBACK);
    fronts.add(server);
    received.put(service, new StringBuffer());
    threads.execute(
        () -> {
          try {
            while (true) {
              Socket client = server.accept();
              threads.execute(() -> serve(client, service, plainPort, asProxy));
            }
          } catch (IOException e) {
            assertThat(server.isClosed()).as(e.toString()).isTrue();
          }
        });
    return server.getLocalPort();
  }

  @SuppressWarnings("JdkObsolete")
  private void serve(Socket client, String service, int plainPort, boolean asProxy) {
    try (client) {
      if (asProxy && !acceptTunnel(client)) {
        return;
      }
      SSLSocket secure = (SSLSocket) tls.getSocketFactory().createSocket(client, null, true);
      secure.setHandshakeApplicationProtocolSelector((socket, offered) -> asProxy ? "h2" : "");
      secure.startHandshake();
      Socket plain = new Socket(LOOPBACK, plainPort);
      threads.execute(() -> copy(plain, secure, new StringBuffer()));
      copy(secure, plain, received.get(service));
    } catch (IOException e) {
      System.err.println(service + ": " + e);
    }
  }

  private static boolean acceptTunnel(Socket client) throws IOException {
    StringBuilder request = new StringBuilder();
    InputStream in = client.getInputStream();
    while (request.indexOf("\r\n\r\n") < 0) {
      int next = in.read();
      if (next < 0) {
        return false;
      }
      request.append((char) next);
    }
    boolean ours = request.indexOf("CONNECT " + WRITE_API + " ") == 0;
    String status = ours ? "200 OK" : "403 Forbidden";
    client.getOutputStream().write(("HTTP/1.1 " + status + "\r\n\r\n").getBytes(ISO_8859_1));
    return ours;
  }

  private static void copy(Socket from, Socket to, StringBuffer record) {
    byte[] buffer = new byte[16_384];
    try (from;
        to) {
      InputStream in = from.getInputStream();
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        record.append(new String(buffer, 0, count, ISO_8859_1));
        to.getOutputStream().write(buffer, 0, count);
      }
    } catch (IOException e) {
      // The other direction has ended the connection.
    }
  }

  @Override
  public void close() throws IOException {
    for (ServerSocket front : fronts) {
      front.close();
    }
    tokens.stop(0);
    threads.shutdownNow();
  }
}
