package dev.tenon.cli;

import dev.tenon.mcp.McpToolList;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Release;
import dev.tenon.testing.Sandbox;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** This version's interface as lines. A later version may add lines, and must keep all of these. */
final class PublicInterface {
  // Given in this order in a release's stored project.
  private static final List<String> CALLS =
      """
      status cart
      status --all
      status mail
      status nowhere
      next mail
      graph cart --mermaid
      check
      log T2 --plan cart
      task show T2 --plan cart
      export cart
      import mail --dry-run
      config get
      config get attempts
      config set jobs 2
      rules list
      rules add Name_things_well
      lessons list
      idea list
      idea show
      skills list
      skills scan
      worktree list
      prompts eject
      init --dry-run
      backlog --yes
      plan --from .tenon/concept.md --dry-run
      resume
      resume --drop
      task add Refund --plan cart --needs T2 --check true
      task skip T3 --plan cart --reason later
      task done T2 --plan cart --yes
      task claim T2 --plan cart
      run cart --dry-run
      run cart --host
      resume --drop
      run cart --yes --agent-command false
      run cart --yes --agent-command no-such-agent
      run cart --yes --agent-command echo>T2.txt
      trace cart
      verify cart --yes
      report cart
      finish cart --dry-run
      finish cart --yes
      task undo T2 --plan cart --yes
      """
          .lines()
          .toList();

  // Objects whose members are named after tasks.
  private static final Set<String> BY_ID = Set.of("commits", "reasons", "taskUsage");

  private final Set<String> lines = new TreeSet<>();

  private PublicInterface() {}

  static Set<String> of(Sandbox storedProject) {
    var all = new PublicInterface();
    CommandTable.names().forEach(all::command);
    all.schema("setting ", storedProject.tenon("config", "schema", "--json").json());
    all.tools();
    Release.atItsQuestion(storedProject).exits(3);
    all.call("", storedProject.tenon("--json"));
    for (String call : CALLS) {
      all.call(call, storedProject.tenon((call + " --json").split(" ")));
    }
    return all.lines;
  }

  private void command(String name) {
    CommandSpec spec = new CommandLine(CommandTable.create(name)).getCommandSpec();
    spec.options()
        .forEach(
            option -> List.of(option.names()).forEach(flag -> argument(name + " " + flag, option)));
    spec.positionalParameters().forEach(value -> argument(name + " #" + value.index(), value));
    lines.add(
        "command "
            + name
            + " needs "
            + spec.args().stream().filter(ArgSpec::required).count()
            + " arguments");
  }

  private void argument(String name, ArgSpec spec) {
    lines.add("command " + name + " takes " + spec.arity());
    if (spec.completionCandidates() != null) {
      spec.completionCandidates().forEach(choice -> lines.add("command " + name + " = " + choice));
    }
  }

  private void schema(String name, Json schema) {
    (schema.raw("type") instanceof String type ? List.of(type) : schema.strings("type"))
        .forEach(type -> lines.add(name + " is " + type));
    schema.strings("enum").forEach(choice -> lines.add(name + " = " + choice));
    Json properties = schema.object("properties");
    properties.names().forEach(key -> schema(name + "." + key, properties.object(key)));
    if (schema.raw("additionalProperties") instanceof Json each) {
      schema(name + ".*", each);
    }
  }

  private void tools() {
    for (Json tool : McpToolList.schemas()) {
      String name = "tool " + tool.string("name") + " ";
      schema(name, tool.object("input"));
      lines.add(name + "needs " + tool.object("input").strings("required"));
    }
  }

  private void call(String call, CommandOutcome outcome) {
    lines.add("json `" + call + "` exits " + outcome.exit());
    value("json `" + call + "` ", outcome.json());
  }

  private void value(String path, Object value) {
    if (value instanceof Json object) {
      boolean byId = BY_ID.stream().anyMatch(name -> path.endsWith("." + name));
      object.names().forEach(name -> value(path + "." + (byId ? "*" : name), object.raw(name)));
    } else if (value instanceof List<?> list) {
      lines.add(path + " is a list");
      list.forEach(item -> value(path + "[]", item));
    } else if (path.matches(".*\\.(?:error\\.code|state|status|verdict|kind)")
        || (path.endsWith("` .reason") && value.toString().matches("[a-z-]+"))) {
      lines.add(path + " = " + value);
    } else {
      lines.add(
          path
              + (value instanceof String
                  ? " is text"
                  : value instanceof Number
                      ? " is a number"
                      : value instanceof Boolean ? " is true or false" : " is there"));
    }
  }
}
