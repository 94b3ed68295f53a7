package dev.tenon.project.config;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Test, build and lint commands that a project has, and that its config does not list as gates.
 *
 * @param setup the install command that they need, if the config has none
 */
@StoredAs("ProposedGates")
public record ProposedGates(List<String> gates, @Nullable String setup) {
  public static final ProposedGates NONE = new ProposedGates(List.of(), null);
  private static final String FILE = "proposed-gates.json";

  /** Loads the proposed gates that the plan's last run used, so that verification uses them too. */
  public static ProposedGates load(Path planRecords) {
    return Json.load(planRecords.resolve(FILE))
        .map(
            json ->
                new ProposedGates(
                    json.strings("gates"), json.has("setup") ? json.string("setup") : null))
        .orElse(NONE);
  }

  public void save(Path planRecords) {
    Json json = Json.withFormatVersion().put("gates", gates);
    FileOperations.write(
        planRecords.resolve(FILE), (setup == null ? json : json.put("setup", setup)).toString());
  }

  public boolean isEmpty() {
    return gates.isEmpty();
  }

  public ProposedGates without(List<String> commands) {
    return new ProposedGates(
        gates.stream().filter(gate -> !commands.contains(gate)).toList(), setup);
  }

  /** Formats the gates as a comma-separated list for a message. */
  public String formatList() {
    return Strings.list(gates.stream().map(Strings::codeSpan).toList());
  }

  /** Returns a hint that tells the user how to add these gates to the config's existing gates. */
  public String configHint(Config config) {
    // `config set` writes plain commands, so an existing gate would lose its `paths` or `when`.
    if (!config.gateDefinitions().stream().allMatch(gate -> gate.equals(Gate.of(gate.command())))) {
      return "add them to `gates` in .tenon/config.yaml";
    }
    if (setup != null) {
      return "run `tenon init`";
    }
    return "run "
        + Strings.codeSpan(
            Stream.concat(config.gates().stream(), gates.stream())
                .map(SafeNames::shellQuote)
                .collect(Collectors.joining(" ", "tenon config set gates ", "")));
  }
}
