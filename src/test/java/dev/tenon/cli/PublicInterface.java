package dev.tenon.cli;

import dev.tenon.board.RunningBoard;
import dev.tenon.mcp.McpToolList;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Release;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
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

  // Given in this order in the samples that they are listed under.
  private static final Map<String, String> SAMPLE_CALLS =
      Map.of(
          "documents",
          """
          check
          status --all
          spec --from-code
          trace booking
          trace booking --stale
          trace src/fees.py
          finish booking --dry-run
          check --accept backlog
          change Charge_more --host
          resume --drop
          change Charge_more --dry-run --agent-command cat<$SIDE/change
          change Charge_more --yes --agent-command cat<$SIDE/change
          spec --from-code lib --host
          resume --drop
          spec --from-code lib --yes --agent-command cat<$SIDE/from-code
          """,
          "reviewed",
          """
          config get gates
          status loans
          feedback --local
          feedback --local --all
          resume --drop
          feedback --local --all --yes --agent-command cat<$SIDE/triage
          hook run
          hook install --for codex --yes
          hook remove
          verify loans --yes
          review loans --economy --yes --agent-command cat<$SIDE/review-combined
          """,
          "failed",
          """
          do Greet_kindly --yes --agent-command echo>tone
          do Greet_badly --yes --agent-command false
          do Greet_loudly --host --yes
          """,
          "hosted",
          """
          status greet
          resume
          reply T2-1
          reply review-combined
          build Wave --name wave --fast --host
          reply draft
          reply approve
          """);

  // What `reply KEY` sends, and what an agent finds in $SIDE/KEY.
  private static final Map<String, String> ANSWERS =
      Map.of(
          "change",
              "{'title': 'Higher fees', 'summary': 'A day costs 3.', 'edits': [], 'builtChanges': [{'replaces': 'code-fees.R1', 'text': 'A day costs 3.', 'acceptance': ['Book a day, and see 3']}]}",
          "from-code",
              "{'requirements': [{'area': 'tax', 'text': 'There is no tax.', 'evidence': [{'at': 'lib/tax.py:1', 'quote': 'RATE = 0'}]}]}",
          "triage", "{'changes': [], 'answers': [{'item': 1, 'text': 'Spaces are the rule.'}]}",
          "review-combined", "{'findings': []}",
          "T2-1", "I made T2.",
          "draft", Release.THANK_YOU_PLAN,
          "approve", "yes");

  // The addresses of the board's pages. Its other routes serve only those pages.
  private static final List<String> BOARD_PAGES =
      List.of(
          "/",
          "/plan",
          "/run",
          "/evidence",
          "/project",
          "/request",
          "/task?id=T1",
          "/attempt?id=T1&number=1");

  // Objects whose members are named after tasks.
  private static final Set<String> BY_ID = Set.of("commits", "reasons", "taskUsage");

  private final Set<String> lines = new TreeSet<>();

  private PublicInterface() {}

  static Set<String> of(Release release, Path dir) {
    Sandbox storedProject = release.project(dir.resolve("main"));
    var all = new PublicInterface();
    CommandTable.names().forEach(all::command);
    all.schema("setting ", storedProject.tenon("config", "schema", "--json").json());
    all.tools();
    Release.atItsQuestion(storedProject).exits(3);
    all.call("", storedProject.tenon("--json"));
    for (String call : CALLS) {
      all.call(call, storedProject.tenon((call + " --json").split(" ")));
    }
    Stream.of(ErrorCode.values()).forEach(code -> all.lines.add("error code " + code));
    if (release.hasSamples()) {
      SAMPLE_CALLS.forEach(
          (name, calls) ->
              all.sample(name, release.sample(name).project(dir.resolve(name)), calls));
      Sandbox reviewed = release.sample("reviewed").project(dir.resolve("board"));
      all.board(reviewed);
      all.call(
          "hook run, with a failing gate",
          reviewed.write("lib.txt", "bad\n").piping("{}", "hook", "run"));
    }
    return all.lines;
  }

  private void sample(String name, Sandbox repo, String calls) {
    ANSWERS.forEach((key, text) -> FileOperations.write(repo.side(key), AgentScript.json(text)));
    var last = new CommandOutcome(0, "", "");
    for (String call : calls.lines().toList()) {
      // Two calls need a file that a person or a host would have written before.
      if (call.startsWith("spec --from-code lib")) {
        repo.write("lib/tax.py", "RATE = 0\n");
      } else if (call.equals("reply T2-1")) {
        SampleProjects.work(last, "T2.txt", "two\n");
      }
      String[] words = (call + " --json").split(" ");
      last =
          words[0].equals("reply")
              ? repo.reply(last, words[1], repo.sign(words[1]))
              : repo.tenon(words);
      call(name + ": " + call, last);
    }
  }

  private void board(Sandbox repo) {
    try (var board = new RunningBoard(repo)) {
      value("json `board` ", Json.parse(board.printed()).orElseThrow());
      for (String page : BOARD_PAGES) {
        if (board.page(page).select("#problem").text().isEmpty()) {
          lines.add("board shows " + page);
        }
      }
    }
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
    if (schema.raw("items") instanceof Json item) {
      schema(name + "[]", item);
    }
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
    if (value instanceof Json schema && path.endsWith(".requests[].schema")) {
      // The fields of a reply are promised, but their descriptions are not.
      schema(path, schema);
    } else if (value instanceof Json object) {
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
