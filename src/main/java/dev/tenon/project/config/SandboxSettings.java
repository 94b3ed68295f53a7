package dev.tenon.project.config;

import dev.tenon.system.Json;
import dev.tenon.text.Yaml;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The settings {@code sandbox} and {@code sandboxOptions}. Each list joins the user's paths and the
 * project's.
 *
 * @param network whether checks and gates may use the network
 * @param userEnabled whether the user's own config turns the sandbox on
 * @param widenings the ways in which the project's options allow more than the user's own
 */
public record SandboxSettings(
    boolean enabled,
    List<String> write,
    List<String> read,
    List<String> hide,
    boolean network,
    boolean userEnabled,
    List<String> widenings) {
  private static final String OPTIONS = "sandboxOptions";

  static SandboxSettings read(Yaml config) {
    Yaml options = config.section(OPTIONS);
    Yaml users = options.lowerLayer();
    boolean network = options.flag("network", true);
    var widenings = new ArrayList<String>();
    for (String key : List.of("write", "read")) {
      paths(options, key).stream()
          .filter(path -> !paths(users, key).contains(path))
          .forEach(path -> widenings.add("let agents and checks " + key + " " + path));
    }
    if (network && !users.flag("network", true)) {
      widenings.add("let checks use the network, which your own config turns off");
    }
    return new SandboxSettings(
        config.flag("sandbox", false),
        union(paths(users, "write"), paths(options, "write")),
        union(paths(users, "read"), paths(options, "read")),
        union(paths(users, "hide"), paths(options, "hide")),
        network,
        config.lowerLayer().flag("sandbox", false),
        widenings);
  }

  /**
   * Returns what the project's config asks for beyond the user's own, which the user must approve.
   */
  public List<String> changesToApprove() {
    if (enabled) {
      return widenings;
    }
    return userEnabled
        ? List.of("run without the sandbox, which your own config turns on")
        : List.of();
  }

  public SandboxSettings turnedOn() {
    return new SandboxSettings(true, write, read, hide, network, userEnabled, widenings);
  }

  /** Returns the limits that a run sends to its workers. */
  public Json limits() {
    return new Json().put("hide", hide).put("network", network);
  }

  /** Returns a worker's settings with a run's {@link #limits} added. A run cannot widen them. */
  public SandboxSettings narrowedBy(Json limits) {
    return new SandboxSettings(
        true,
        write,
        read,
        union(hide, limits.strings("hide")),
        network && limits.flag("network"),
        userEnabled,
        widenings);
  }

  /** Returns the settings that can change a command's outcome, as text. */
  public String fingerprint() {
    return limits().put("write", write).put("read", read).toString();
  }

  private static List<String> paths(Yaml options, String key) {
    for (String path : options.strings(key)) {
      if (!path.matches("(?:~|~?/[^\\p{Cc}*?]*)")) {
        throw options.invalid(
            key,
            "`" + path + "` is not a path for `" + OPTIONS + "." + key + "`",
            "start it with / or ~/, and use no wildcard");
      }
    }
    return options.strings(key);
  }

  private static List<String> union(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }
}
