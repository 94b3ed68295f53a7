package dev.tenon.project.config;

import dev.tenon.text.Yaml;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One entry under {@code agents:} in the config.
 *
 * @param target depending on {@code kind}, the shell command, the built-in agent's name or the
 *     API's name
 * @param program the path of a built-in agent's program
 * @param args extra arguments for a built-in agent; {@code researchArgs} are for research only
 * @param fullAccess whether the user has turned off the agent's own permission limits for tasks
 * @param events for a command, the built-in agent in whose format the command prints events
 */
public record AgentDefinition(
    String name,
    Kind kind,
    String target,
    @Nullable String model,
    @Nullable String program,
    List<String> args,
    List<String> researchArgs,
    boolean fullAccess,
    @Nullable String events,
    Api api,
    @Nullable Price price,
    List<McpServerDefinition> mcpServers) {
  /** How Tenon communicates with an agent. */
  public enum Kind {
    BUILT_IN,
    COMMAND,
    ACP,
    API
  }

  /**
   * The settings of a model API.
   *
   * @param keyVariable the name of the environment variable that holds the key
   * @param context the model's window in tokens, or 0 if it is not known
   */
  public record Api(
      @Nullable String url, @Nullable String keyVariable, int context, int maxTokens) {
    static final Api NONE = new Api(null, null, 0, 0);
  }

  /** US dollars for a million tokens, for an agent that reports no cost itself. */
  public record Price(double input, double output) {}

  public static AgentDefinition of(String name, Kind kind, String target) {
    return new AgentDefinition(
        name, kind, target, null, null, List.of(), List.of(), false, null, Api.NONE, null,
        List.of());
  }

  /**
   * Returns a copy that gets these MCP servers for its work, if Tenon can pass servers to its kind.
   */
  public AgentDefinition withMcpServers(List<McpServerDefinition> servers) {
    return new AgentDefinition(
        name,
        kind,
        target,
        model,
        program,
        args,
        researchArgs,
        fullAccess,
        events,
        api,
        price,
        kind == Kind.BUILT_IN || kind == Kind.ACP ? servers : List.of());
  }

  /** Returns a copy that is started by this command, and speaks the Agent Client Protocol. */
  public AgentDefinition overAcp(String command) {
    return new AgentDefinition(
        name,
        Kind.ACP,
        command,
        model,
        null,
        List.of(),
        List.of(),
        fullAccess,
        null,
        api,
        price,
        mcpServers);
  }

  static AgentDefinition read(String name, Yaml agents) {
    Yaml merged = agents.section(name);
    // If the project's and the user's config give the agent different kinds, only the project's
    // entry is used, because the other keys of the user's entry would not fit.
    Yaml yaml =
        kinds(merged).size() > 1
                && !agents.inherits(name)
                && !kinds(agents.ownSection(name)).isEmpty()
            ? agents.ownSection(name)
            : merged;
    Map<Kind, String> kinds = kinds(yaml);
    if (kinds.size() > 1) {
      throw agents.invalid(
          name,
          "the agent `" + name + "` is defined in more than one way",
          "keep only one of `like`, `command`, `acp` and `api`");
    }
    var chosen = kinds.entrySet().stream().findFirst().orElse(Map.entry(Kind.BUILT_IN, name));
    // The value is not repeated in the message, since it may be the key itself.
    if (yaml.string("key").filter(key -> !key.matches("[A-Z_][A-Z0-9_]*")).isPresent()) {
      throw yaml.invalid(
          "key",
          "`key` must be the name of an environment variable, because keys are never read from files",
          "write a name such as OPENAI_API_KEY, and export the key under that name");
    }
    var api =
        new Api(
            yaml.value(
                    "url",
                    "an address that starts with http:// or https://, with no password in it",
                    url -> Optional.of(url).filter(text -> text.matches("https?://[^\\s@?]+")))
                .orElse(null),
            yaml.string("key").orElse(null),
            yaml.positiveInt("context").orElse(0),
            yaml.positiveInt("maxTokens").orElse(0));
    Yaml price = yaml.section("price");
    Function<String, Optional<Double>> dollars =
        key ->
            price.value(
                key,
                "US dollars for a million tokens",
                text ->
                    Optional.of(text)
                        .filter(number -> number.matches("\\d+(\\.\\d+)?"))
                        .map(Double::valueOf));
    Optional<Double> input = dollars.apply("input");
    Optional<Double> output = dollars.apply("output");
    if (input.isPresent() != output.isPresent()) {
      throw yaml.invalid(
          "price",
          "`price` needs both `input` and `output`",
          "give each in US dollars for a million tokens");
    }
    return new AgentDefinition(
        name,
        chosen.getKey(),
        chosen.getValue(),
        yaml.string("model").orElse(null),
        yaml.string("program").orElse(null),
        yaml.strings("args"),
        yaml.strings("researchArgs"),
        yaml.choice("permissions", "least", "full").equals("full"),
        yaml.string("events").orElse(null),
        api,
        input.map(each -> new Price(each, output.orElseThrow())).orElse(null),
        List.of());
  }

  private static Map<Kind, String> kinds(Yaml yaml) {
    var kinds = new EnumMap<Kind, String>(Kind.class);
    Map.of(Kind.BUILT_IN, "like", Kind.COMMAND, "command", Kind.ACP, "acp", Kind.API, "api")
        .forEach((kind, key) -> yaml.string(key).ifPresent(target -> kinds.put(kind, target)));
    return kinds;
  }
}
