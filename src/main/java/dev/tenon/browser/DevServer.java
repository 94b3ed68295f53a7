package dev.tenon.browser;

import dev.tenon.detect.NodePackageManager;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.HttpTransport;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.system.process.BackgroundProcess;
import dev.tenon.system.process.FreePorts;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import dev.tenon.text.TextFile;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The running server of the app under test. Closing it stops the processes that it started. */
public final class DevServer implements AutoCloseable {
  private static final Pattern PORT = Pattern.compile("\\$PORT\\b|\\$\\{PORT}");
  private static final Pattern TAKEN =
      Pattern.compile("(?i)EADDRINUSE|address already in use|port \\d+ is already in use");

  /** Thrown if the server does not start or does not answer. */
  public static final class Failure extends RuntimeException {
    private final boolean ofTheApp;

    Failure(String cause, String output, boolean ofTheApp) {
      super(output.isBlank() ? cause : cause + "\n" + Strings.tail(output.strip(), 2000));
      this.ofTheApp = ofTheApp;
    }

    /** Whether the app's code caused the failure, as opposed to a problem of this machine. */
    public boolean isCausedByApp() {
      return ofTheApp;
    }
  }

  private final Shell shell;
  private final Path directory;
  private final Duration startup;
  private final Path log;
  private final Deque<BackgroundProcess> jobs = new ArrayDeque<>();
  private String url = "";

  private DevServer(Shell shell, Path directory, Duration startup, Path log) {
    this.shell = shell;
    this.directory = directory;
    this.startup = startup;
    this.log = log;
  }

  /**
   * Starts the command with a free port in {@code PORT}, and waits until the server answers.
   *
   * @param command the command, or "" for a server that the user runs
   * @param url the address, which may contain {@code $PORT}. If it is "", the free port and the
   *     addresses that the server prints are tried.
   */
  public static DevServer start(
      Shell shell, Path directory, String command, String url, Duration startup, Path log) {
    var server = new DevServer(shell, directory, startup, log);
    try {
      URI address =
          shell
              .interruption()
              .guard(
                  () ->
                      command.isBlank()
                          ? server.awaitUsersServer(url.strip())
                          : server.launch(command, url.strip()));
      server.url = address.toString().replaceFirst("/+$", "");
      return server;
    } catch (RuntimeException e) {
      server.close();
      throw e;
    }
  }

  /** Returns the command that runs the "dev" or "start" script of package.json, if there is one. */
  public static Optional<String> detectCommand(Path root) {
    Json scripts = manifest(root).object("scripts");
    return Stream.of("dev", "start")
        .filter(name -> !scripts.string(name).isBlank())
        .findFirst()
        .map(name -> packageManager(root) + " run " + name);
  }

  private static Json manifest(Path folder) {
    return Optional.of(folder.resolve("package.json"))
        .filter(Files::isRegularFile)
        .flatMap(file -> Json.parse(TextFile.decodeLeniently(TextFile.readBytes(file))))
        .orElseGet(Json::new);
  }

  // Search the parent folders too, because a monorepo keeps its lock file above its packages.
  private static NodePackageManager packageManager(Path folder) {
    Predicate<String> has = name -> Files.exists(folder.resolve(name));
    Path parent = folder.getParent();
    return NodePackageManager.of(manifest(folder), has)
        .orElseGet(
            () ->
                parent == null || has.test(".git")
                    ? NodePackageManager.NPM
                    : packageManager(parent));
  }

  /** Returns the server's address, without a trailing slash. */
  public String url() {
    return url;
  }

  /**
   * Starts a tunnel and returns its public address. Returns empty if the tunnel fails, or prints no
   * public address within the start-up time.
   */
  public Optional<String> startTunnel(String command) {
    BackgroundProcess tunnel =
        run(
            command,
            Map.of("PORT", String.valueOf(HttpTransport.port(URI.create(url))), "TENON_URL", url));
    Optional<String> address = Optional.empty();
    var pollingTimer = new PollingTimer(startup, shell.interruption());
    for (boolean ended = false; !ended && address.isEmpty() && pollingTimer.shouldPollAgain(); ) {
      ended = tunnel.result().isPresent();
      address = ServerUrlProbe.firstPublic(tunnel.output());
    }
    if (address.isEmpty() || tunnel.result().filter(result -> !result.ok()).isPresent()) {
      tunnel.close();
      return Optional.empty();
    }
    return address;
  }

  @Override
  public void close() {
    while (!jobs.isEmpty()) {
      jobs.pop().close();
    }
  }

  private URI awaitUsersServer(String configured) {
    if (configured.isEmpty() || PORT.matcher(configured).find()) {
      throw new Failure(
          "There is no server to start. Set `verify.server`, or set `verify.url` to the full address of one that you run.",
          "",
          false);
    }
    URI address = address(configured, 0);
    return await(() -> List.of(address))
        .orElseThrow(
            () ->
                new Failure(
                    "Nothing answered at "
                        + address
                        + " within "
                        + Durations.format(startup)
                        + ". Start your server, or set `verify.server`.",
                    "",
                    false));
  }

  private URI launch(String command, String configured) {
    // If an earlier Tenon process was killed, its server may still hold the port.
    shell.endOrphans();
    int port = FreePorts.next();
    URI expected = address(configured.isEmpty() ? "http://127.0.0.1:$PORT" : configured, port);
    if (ServerUrlProbe.isTaken(expected)) {
      throw new Failure(
          "Something already answers at "
              + expected
              + ", and it may serve other code. Stop it, or use $PORT in `verify.url`.",
          "",
          false);
    }
    // Ignore ports that are already in use. The server may print the address of another service.
    Set<Integer> others = ServerUrlProbe.portsInUse();
    BackgroundProcess job = run(command, Map.of("PORT", String.valueOf(port), "BROWSER", "none"));
    String name = "The server " + Strings.codeSpan(command);
    return await(
            () -> {
              job.result()
                  .ifPresent(
                      result -> {
                        throw exitFailure(name, result);
                      });
              List<URI> printed =
                  configured.isEmpty()
                      ? ServerUrlProbe.findLocalAddresses(job.output())
                      : List.of();
              return Stream.concat(
                      Stream.of(expected),
                      printed.stream()
                          .filter(address -> !others.contains(address.getPort()))
                          .limit(8))
                  .toList();
            })
        .orElseThrow(
            () ->
                new Failure(
                    name
                        + " did not answer at "
                        + expected
                        + " within "
                        + Durations.format(startup)
                        + ". If it listens elsewhere or needs longer, set `verify.url` or `verify.startup`.",
                    job.output(),
                    !TAKEN.matcher(job.output()).find()));
  }

  private Failure exitFailure(String name, ShellJob.Result result) {
    shell.interruption().throwIfRequested();
    boolean taken = TAKEN.matcher(result.output()).find();
    String cause =
        result.couldNotStart()
            ? " needs a program that is missing"
            : taken ? " found its port already in use" : " ended before it answered";
    return new Failure(
        name + cause + " (" + result.describeExit() + ").",
        result.output(),
        !taken && !result.couldNotStart());
  }

  // Poll the addresses in parallel, because a first request may block while the app compiles.
  private Optional<URI> await(Supplier<List<URI>> candidates) {
    var requests = new HashMap<URI, CompletableFuture<Boolean>>();
    for (var pollingTimer = new PollingTimer(startup, shell.interruption());
        pollingTimer.shouldPollAgain(); ) {
      for (URI address : candidates.get()) {
        CompletableFuture<Boolean> request = requests.get(address);
        if (request != null && request.isDone() && BackgroundThreads.join(request)) {
          return Optional.of(address);
        } else if (request == null || (request.isDone() && !BackgroundThreads.join(request))) {
          requests.put(
              address, BackgroundThreads.start(() -> ServerUrlProbe.answers(address, startup)));
        }
      }
    }
    return Optional.empty();
  }

  private BackgroundProcess run(String command, Map<String, String> variables) {
    FileOperations.createFolder(FileOperations.parent(log));
    BackgroundProcess job =
        shell.startInBackground(new ShellJob(command, directory, variables, null, log));
    jobs.push(job);
    return job;
  }

  private static URI address(String configured, int port) {
    return ServerUrlProbe.parse(PORT.matcher(configured).replaceAll(String.valueOf(port)))
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.CONFIG,
                    "`verify.url` is "
                        + Strings.codeSpan(configured)
                        + ", which is not a server's address",
                    "write it like http://localhost:3000 or http://127.0.0.1:$PORT"));
  }
}
