package dev.tenon.setup.skills;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tenon.project.config.SkillSettings;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/**
 * A project whose registries are stand-ins on loopback, and whose GitHub is a folder. Git may use
 * no network protocol at all.
 */
final class SkillTestProject implements AutoCloseable {
  /** A model that gives each step the answer that was left for its role. */
  static final String MODEL =
      "cat > \"$SIDE/asked-$TENON_ROLE\"; echo $TENON_TASK >> \"$SIDE/calls\"; cat \"$SIDE/answer-$TENON_ROLE\"";

  /** What a stand-in does with a request. */
  interface Route {
    void serve(HttpExchange exchange) throws IOException;
  }

  final Sandbox repo;
  final List<String> requests = new CopyOnWriteArrayList<>();
  private final Map<String, Route> routes = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  SkillTestProject(Path dir) {
    repo = Sandbox.init(dir).env("GIT_ALLOW_PROTOCOL", "file");
    repo.sh("git config --global \"url.file://$SIDE/github/.insteadOf\" https://github.com/");
    server =
        FileOperations.unchecked(
            () -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          requests.add(exchange.getRequestURI().toString());
          try (exchange) {
            requireNonNull(routes.get(exchange.getRequestURI().getPath().split("/", -1)[1]))
                .serve(exchange);
          }
        });
    server.start();
    lists("anthropic").lists("claude-plugins").lists("pluginhub").lists("skills-sh").config("");
  }

  /** Writes the config, with more lines for its {@code skills} section or after it. */
  SkillTestProject config(String more) {
    repo.write(
        ".tenon/config.yaml",
        "skills:\n  registries:\n"
            + SkillSettings.REGISTRIES.stream()
                .map(name -> "    " + name + ": http://" + host() + "/" + name + "\n")
                .collect(joining())
            + more);
    return this;
  }

  String host() {
    return "127.0.0.1:" + server.getAddress().getPort();
  }

  SkillTestProject route(String registry, Route route) {
    routes.put(registry, route);
    return this;
  }

  SkillTestProject answers(String registry, int status, String body) {
    return route(registry, exchange -> send(exchange, status, body));
  }

  static void send(HttpExchange exchange, int status, String body) throws IOException {
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(body.getBytes(UTF_8));
  }

  /** Entries may be written with single quotes. */
  SkillTestProject lists(String registry, String... entries) {
    String list = registry.matches("anthropic|pluginhub") ? "plugins" : "skills";
    return answers(
        registry, 200, AgentScript.json("{'" + list + "': [" + String.join(", ", entries) + "]}"));
  }

  /** An entry of claude-plugins.dev, for {@code skills/NAME} in {@code OWNER/kit}. */
  static String indexed(String owner, String name, int stars) {
    return """
        {'name': '%2$s', 'namespace': '@%1$s/kit/%2$s', 'description': 'About %2$s.', 'author': '%1$s', 'stars': %3$d,
         'installs': 3, 'verified': false, 'sourceUrl': 'https://github.com/%1$s/kit/tree/main/skills/%2$s',
         'metadata': {'repoOwner': '%1$s', 'repoName': 'kit', 'directoryPath': 'skills/%2$s'}}
        """
        .formatted(owner, name, stars);
  }

  static String skill(String name, String body) {
    return "---\nname: " + name + "\ndescription: Helps with " + name + ".\n---\n" + body + "\n";
  }

  /** Commits files, given as path and text in turn, and returns the commit. */
  String publish(String repository, String... files) {
    FileOperations.createFolder(repo.side("github/" + repository));
    for (int at = 0; at < files.length; at += 2) {
      FileOperations.write(repo.side("github/" + repository + "/" + files[at]), files[at + 1]);
    }
    return change(repository, "true");
  }

  String change(String repository, String command) {
    return repo.sh(
        "cd \"$SIDE/github/"
            + repository
            + "\" && git init -q && "
            + command
            + " && git add -A && git commit -qm more && git rev-parse HEAD");
  }

  SkillTestProject model(String role, String reply) {
    FileOperations.write(repo.side("answer-" + role), AgentScript.json(reply));
    return this;
  }

  CommandOutcome skills(String... arguments) {
    return repo.tenon(
        Stream.concat(Stream.of("skills"), Stream.of(arguments)).toArray(String[]::new));
  }

  /** No file of the project, of git or of the user's home has the text, and no download is left. */
  void assertNoTraceOf(String text) {
    assertThat(
            repo.sh(
                "grep -rl "
                    + SafeNames.shellQuote(text)
                    + " . \"$HOME\"; find \"$HOME\" -path '*skill-downloads/*'"))
        .isEmpty();
    assertThat(repo.has(".claude") || repo.has(".agents") || repo.has(".tenon/skills")).isFalse();
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
