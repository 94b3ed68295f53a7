package dev.tenon.mcp;

import dev.tenon.pipeline.Pipeline;
import dev.tenon.system.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Declares the MCP tools, and translates each tool call into a command line. */
final class McpTools {
  private static final String ANSWERING =
      " While the result's state is \"waiting\", answer its requests with the reply tool, or call resume if it has none.";

  private static final String AS_FOR_START = "See start. The flow remembers it";

  /** A command line, and its standard input. */
  record Invocation(List<String> arguments, String input) {}

  record Tool(
      String name,
      String description,
      boolean readsOnly,
      List<String> required,
      Json properties,
      Function<Json, Invocation> command) {
    Json schema() {
      Json all =
          new Json()
              .putAll(properties)
              .put("directory", text("The project's folder, if it is not the server's"));
      return new Json()
          .put("type", "object")
          .put("properties", all)
          .put("required", required)
          .put("additionalProperties", false);
    }
  }

  static final List<Tool> ALL =
      List.of(
          new Tool(
              "start",
              "Start or resume a workflow, with you as its coding agent. build plans, runs, reviews and verifies a feature; do makes one small change. Tenon checks and commits each task."
                  + ANSWERING,
              false,
              List.of("workflow"),
              new Json()
                  .put(
                      "workflow",
                      choice(
                          Pipeline.STEPS.stream()
                              .flatMap(step -> step.commands().stream())
                              .toList()))
                  .put(
                      "text",
                      text("The request, with all that the conversation has decided, or its name"))
                  .put("from", texts("Paths of documents to plan from"))
                  .put(
                      "plan",
                      text(
                          "For do, run and later steps: a feature or plan file, of Tenon or another tool"))
                  .put(
                      "flags", texts("More flags, such as --only=T2, --jobs=1, --branch or --help"))
                  .put(
                      "compact",
                      flag(
                          "Recommended. Prompts go to files, results stay small, and long checks go on in the background")),
              McpTools::start),
          new Tool(
              "reply",
              "Answer one request. question: the answer; always put an approval to your user. think: JSON that fits its schema. work: edit the files in its directory first, then give a short account."
                  + ANSWERING,
              false,
              List.of("flow", "key", "answer"),
              new Json()
                  .put("flow", text(""))
                  .put("key", text(""))
                  .put(
                      "answer",
                      text(
                          "Text, or for think a JSON object as text. For an option, its text and not its number"))
                  .put("compact", flag(AS_FOR_START)),
              call ->
                  new Invocation(
                      invocation(
                              call,
                              Stream.of(List.of("reply")),
                              call.string("flow"),
                              call.string("key"))
                          .arguments,
                      call.string("answer"))),
          new Tool(
              "resume",
              "Show a flow's open requests again, wait for its background work, or continue it after a stop.",
              false,
              List.of(),
              new Json()
                  .put("flow", text("Default: the only waiting flow"))
                  .put("compact", flag(AS_FOR_START)),
              call -> invocation(call, Stream.of(List.of("resume")), call.string("flow"))),
          new Tool(
              "show",
              "Look at a plan: status, the next ready tasks, its graph, its problems (check), or with id one task or its last attempt's log. Or look at ideas.",
              true,
              List.of("view"),
              new Json()
                  .put(
                      "view",
                      choice(
                          List.of(
                              "status",
                              "next",
                              "graph",
                              "check",
                              "task",
                              "log",
                              "idea list",
                              "idea show")))
                  .put("plan", text("A feature, plan file or idea"))
                  .put("id", text("A task's id"))
                  .put("mine", flag("For next: only the user's own tasks")),
              McpTools::show),
          new Tool(
              "task",
              "Change a task. done runs its checks first; undo reverts its commit; claim and release tell the team."
                  + ANSWERING,
              false,
              List.of("action"),
              new Json()
                  .put(
                      "action",
                      choice(
                          List.of(
                              "add", "edit", "start", "done", "reopen", "skip", "block", "cancel",
                              "undo", "claim", "release")))
                  .put("id", text("Not for add"))
                  .put("title", text("For add and edit"))
                  .put("plan", text("A feature or plan file"))
                  .put(
                      "flags",
                      texts(
                          "Such as --check=COMMAND, --needs=T1, --files=PATH, --description=TEXT or --reason=TEXT"))
                  .put("compact", flag("For done. See start")),
              McpTools::task));

  private McpTools() {}

  private static Invocation start(Json call) {
    boolean planIsOption =
        Pipeline.STEPS.stream()
            .anyMatch(
                step -> step.planAsOption() && step.commands().contains(call.string("workflow")));
    return invocation(
        call,
        Stream.of(
            List.of(call.string("workflow"), "--host"),
            call.strings("from").stream().map(path -> "--from=" + path).toList(),
            planIsOption ? option(call, "plan") : List.of()),
        call.string("text"),
        planIsOption ? "" : call.string("plan"));
  }

  private static Invocation show(Json call) {
    return switch (call.string("view")) {
      case "task" ->
          invocation(
              call, Stream.of(List.of("task", "show"), option(call, "plan")), call.string("id"));
      case "log" ->
          invocation(call, Stream.of(List.of("log"), option(call, "plan")), call.string("id"));
      case "next" ->
          invocation(
              call,
              Stream.of(call.flag("mine") ? List.of("next", "--mine") : List.of("next")),
              call.string("plan"));
      default -> invocation(call, Stream.of(List.of(call.string("view"))), call.string("plan"));
    };
  }

  private static Invocation task(Json call) {
    boolean adds = call.string("action").equals("add");
    return invocation(
        call,
        Stream.of(
            List.of("task", call.string("action")),
            option(call, "plan"),
            option(call, adds ? "id" : "title")),
        call.string(adds ? "title" : "id"));
  }

  /** Builds a command line. Operands follow {@code --}, so that no text is parsed as an option. */
  private static Invocation invocation(Json call, Stream<List<String>> words, String... operands) {
    var arguments = new ArrayList<>(List.of("--json"));
    words.forEach(arguments::addAll);
    arguments.addAll(call.has("directory") ? List.of("-C", call.string("directory")) : List.of());
    arguments.addAll(call.flag("compact") ? List.of("--compact") : List.of());
    arguments.addAll(call.strings("flags"));
    arguments.add("--");
    Arrays.stream(operands).filter(operand -> !operand.isEmpty()).forEach(arguments::add);
    return new Invocation(arguments, "");
  }

  private static List<String> option(Json call, String name) {
    return call.has(name) ? List.of("--" + name + "=" + call.string(name)) : List.of();
  }

  private static Json text(String description) {
    return new Json()
        .put("type", "string")
        .put("description", description.isEmpty() ? null : description);
  }

  private static Json flag(String description) {
    return new Json().put("type", "boolean").put("description", description);
  }

  private static Json texts(String description) {
    return new Json().put("type", "array").put("items", text("")).put("description", description);
  }

  private static Json choice(List<String> values) {
    return text("").put("enum", values);
  }
}
