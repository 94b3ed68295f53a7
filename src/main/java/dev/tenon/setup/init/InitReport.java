package dev.tenon.setup.init;

import dev.tenon.setup.agentfiles.MergeDriverConfig;
import dev.tenon.system.Durations;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code init}. A gate that fails is told, and is no failure of the set-up. {@code
 * diff} is there in a dry run, and {@code commitCommand} while its files are not committed.
 */
record InitReport(
    InitChanges setup,
    List<String> improved,
    List<GateTrial.Result> tried,
    List<String> notes,
    @Nullable String diff,
    boolean hasPlan,
    @Nullable String commitCommand)
    implements Report {
  private static final int LABEL = 14;

  private List<String> written() {
    return Stream.concat(setup.written().stream(), improved.stream()).distinct().toList();
  }

  private List<String> gitConfig() {
    return setup.setsDriver() ? List.of(MergeDriverConfig.KEY) : List.of();
  }

  private String next() {
    return commitCommand == null ? nextStep() : commitCommand;
  }

  private String nextStep() {
    if (hasPlan) {
      return "tenon status --all";
    }
    return setup.hasCode() ? "tenon build \"WHAT TO ADD\"" : "tenon build \"THE FIRST FEATURE\"";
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
            Json.each(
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
            Json.each(
                tried,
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

  @Override
  public void describe(ReportPage page) {
    if (diff != null) {
      page.diff(diff);
      row(page, "Git config", gitConfig());
      notes.forEach(note -> page.line(Tone.WARNING, note));
      page.line(
          diff.isEmpty() && !setup.setsDriver()
              ? "There is nothing to change."
              : "Nothing was written. Leave out --dry-run to do it.");
      return;
    }
    setup.stack().forEach((topic, names) -> row(page, topic, names));
    row(page, "Base branch", Stream.ofNullable(setup.base()).toList());
    setup.commands().forEach(command -> row(page, command.label(), List.of(command.text())));
    row(page, "Skills for", setup.agents());
    row(page, "MCP servers", setup.servers());
    row(page, "Taken over", setup.adopted());
    row(
        page,
        "Wrote",
        written().stream()
            .map(file -> file.replaceFirst("(?<=skills/tenon-).*|(?<=\\.tenon/lessons/).*", "*"))
            .distinct()
            .toList());
    row(page, "Git config", gitConfig());
    row(page, "By a model", improved);
    page.end();
    tried.forEach(result -> describe(page, result));
    notes.forEach(note -> note.lines().forEach(line -> page.line(Tone.WARNING, line)));
    page.line(
        written().isEmpty()
            ? "The project is set up already, and "
                + (setup.setsDriver() ? "no file of it" : "nothing")
                + " was changed."
            : "Look the files over and commit them. `tenon rules add` teaches Tenon more.");
    if (commitCommand != null) {
      page.line("Tenon never commits them for you. Once they are committed: " + nextStep());
    }
    page.next(next());
  }

  private static void row(ReportPage page, String label, List<String> values) {
    if (!values.isEmpty()) {
      page.add(Tone.FAINT, ReportPage.padded(label + " ", LABEL)).line(Strings.list(values));
    }
  }

  private static void describe(ReportPage page, GateTrial.Result result) {
    String name = (result.isSetup() ? "The set-up " : "The gate ") + Strings.code(result.command());
    if (result.passed()) {
      page.add(Tone.GOOD, name + " passes.")
          .line(
              Tone.FAINT, " It took " + Durations.format(Duration.ofMillis(result.millis())) + ".");
      return;
    }
    page.line(
        Tone.BAD,
        name
            + " already fails ("
            + result.failure()
            + ")"
            + (result.isSetup() ? ", so no gate was tried." : "."));
    result.output().lines().forEach(line -> page.line(Tone.FAINT, "  " + line));
    page.line(
        "No run starts while it does. Mend it, or change `"
            + (result.isSetup() ? "worktree.setup" : "gates")
            + "` in .tenon/config.yaml; then: tenon init --try");
  }
}
