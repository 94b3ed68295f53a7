package dev.tenon.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.run.cluster.TemporalConnectionSettings;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.nio.file.Files;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for connecting to a Temporal server. */
final class TemporalConnectionFlags {
  @Option(
      names = "--temporal",
      paramLabel = "HOST:PORT",
      order = 60,
      description =
          "The Temporal server that connects runs and workers. An API key goes in TEMPORAL_API_KEY.")
  @Nullable String server;

  @Option(
      names = "--namespace",
      paramLabel = "NAME",
      order = 61,
      description = "Its namespace. Default: default.")
  @Nullable String namespace;

  @Option(
      names = "--queue",
      paramLabel = "NAME",
      order = 62,
      description = "The prefix of the task queues' names. Default: tenon.")
  @Nullable String queue;

  @Option(names = "--tls", order = 63, description = "Use TLS. A key or a certificate implies it.")
  boolean tls;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      order = 64,
      description = "Trust these certificates, in place of the system's.")
  @Nullable String authority;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      order = 65,
      description = "This client's certificate.")
  @Nullable String certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      order = 66,
      description = "The private key of the client's certificate.")
  @Nullable String key;

  /** Returns the validated address, or null if {@code --temporal} is not given. */
  @Nullable TemporalConnectionSettings address(CommandContext context) {
    boolean secure = tls || authority != null || certificate != null || key != null;
    if (server == null) {
      if (secure || namespace != null || queue != null) {
        throw new InputException(
            ErrorCode.USAGE,
            "--namespace, --queue and --tls need a Temporal server, and none is named",
            "add --temporal HOST:PORT");
      }
      return null;
    }
    Matcher parts =
        Pattern.compile(
                "(?:[A-Za-z0-9](?:[A-Za-z0-9.-]*[A-Za-z0-9])?|\\[[0-9a-fA-F:]+]):([1-9]\\d{0,4})")
            .matcher(server);
    if (!parts.matches() || Integer.parseInt(parts.group(1)) > 65535) {
      throw new InputException(
          ErrorCode.USAGE,
          "--temporal " + server + " is not a host and a port",
          "write it as localhost:7233");
    }
    if ((certificate == null) != (key == null)) {
      throw new InputException(
          ErrorCode.USAGE, "--tls-cert and --tls-key must be used together", "pass both");
    }
    return new TemporalConnectionSettings(
        server,
        name("--namespace", namespace, "default"),
        name("--queue", queue, "tenon"),
        secure,
        file(context, authority),
        file(context, certificate),
        file(context, key));
  }

  private static String name(String option, @Nullable String given, String byDefault) {
    if (given != null && !given.matches("\\w[\\w.-]{0,99}")) {
      throw new InputException(
          ErrorCode.USAGE,
          option + " `" + given + "` is not a name",
          "use letters, digits, dots and hyphens");
    }
    return requireNonNullElse(given, byDefault);
  }

  private static @Nullable String file(CommandContext context, @Nullable String path) {
    if (path != null && !Files.isRegularFile(context.directory().resolve(path))) {
      throw new InputException(
          ErrorCode.NOT_FOUND, path + " is not a file", "give the path of a PEM file");
    }
    return path == null ? null : context.directory().resolve(path).toString();
  }
}
