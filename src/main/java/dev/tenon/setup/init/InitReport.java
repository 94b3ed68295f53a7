package dev.tenon.setup.init;

import dev.tenon.setup.agentfiles.MergeDriverConfig;
import dev.tenon.system.Json;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code init}. A gate that fails is reported, but does not make {@code init} fail.
 *
 * @param diff the changes of a dry run, or else null
 * @param commitCommand the command that commits the written files, or null if there are none to
 *     commit
 */
public record InitReport(
    InitChanges setup,
    List<String> improved,
    List<GateTrial.Result> gateResults,
    List<String> notes,
    @Nullable String diff,
    boolean hasPlan,
    @Nullable String commitCommand,
    PipelineStepOrder steps)
    implements Report {

  public List<String> written() {
    return Stream.concat(setup.written().stream(), improved.stream()).distinct().toList();
  }

  public List<String> gitConfig() {
    return setup.setsDriver() ? List.of(MergeDriverConfig.KEY) : List.of();
  }

  public String next() {
    return commitCommand == null ? nextStep() : commitCommand;
  }

  public String nextStep() {
    if (hasPlan) {
      return "tenon status --all";
    }
    return steps.commandAfter("init")
        + (setup.hasCode() ? " \"WHAT TO ADD\"" : " \"THE FIRST FEATURE\"");
  }

  @Override
  public Json json() {
    var stack = new Json();
    setup.stack().forEach(stack::put);
    return new Json()
        .put("ok", true)
        .put("stack", stack)
        .put("base", setup.base())
        .put(
            "commands",
            Json.lazyList(
                setup.commands(),
                command ->
                    new Json()
                        .put("purpose", command.purpose().name().toLowerCase(Locale.ROOT))
                        .put("command", command.text())
                        .put("paths", command.paths())))
        .put("settings", setup.settings())
        .put("agents", setup.agents())
        .put("servers", setup.servers())
        .put("adopted", setup.adopted())
        .put("written", diff == null ? written() : List.of())
        .put("gitConfig", gitConfig())
        .put("improved", improved)
        .put(
            "tried",
            Json.lazyList(
                gateResults,
                result ->
                    new Json()
                        .put("command", result.command())
                        .put("passed", result.passed())
                        .put("millis", result.millis())
                        .put("failure", result.failure())
                        .put("output", result.output())))
        .put("notes", notes)
        .put("diff", diff)
        .put("next", next())
        .put("then", commitCommand == null ? null : nextStep());
  }
}
