package dev.tenon.project.config;

import dev.tenon.model.PathSet;
import dev.tenon.model.Subfolder;
import dev.tenon.model.WorkPreferences;
import dev.tenon.system.ByteSizes;
import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.text.UnknownYamlKey;
import dev.tenon.text.Yaml;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings in {@code .tenon/config.yaml}, merged over the user's own config. Every key that is
 * read here is described in {@code config.schema.json}.
 *
 * @param commitFormat a commit subject with {@code {type}}, {@code {title}} and {@code {id}}
 * @param wrap a command that agents and checks run inside, or ""
 * @param wrapFromUserConfig whether {@code wrap} is from the user's own config, and so needs no
 *     approval
 * @param exemptVariables the environment variables that the user says hold no secret
 */
public record Config(
    AgentSettings agentSettings,
    int jobs,
    int attempts,
    Duration timeout,
    List<Gate> gateDefinitions,
    List<String> protect,
    Worktrees worktree,
    Checks checks,
    Branches branch,
    @Nullable String commitFormat,
    String wrap,
    boolean wrapFromUserConfig,
    SandboxSettings sandbox,
    LanguageSettings language,
    WorkPreferences preferences,
    ReviewSettings review,
    VerifySettings verify,
    FinishSettings finish,
    @Nullable String teamRemote,
    ObsidianVaultPathSetting vault,
    SkillSettings skills,
    List<String> exemptVariables,
    NotifyCommandSetting notifyCommand,
    List<UnknownYamlKey> unknownKeys) {

  /**
   * How an attempt's worktree is made.
   *
   * @param locks the files that the set-up's result depends on, if the user has named them
   * @param keepBytes the most disk space that idle worktrees may take
   */
  @StoredAs("Worktrees")
  public record Worktrees(
      @Nullable String setup,
      @Nullable List<String> locks,
      List<String> copy,
      @Nullable String dir,
      long keepBytes) {}

  /**
   * How checks run.
   *
   * @param maxParallelLandings how many landings may be checked at once
   * @param proposeGates whether a run may propose the project's own commands as gates
   */
  public record Checks(
      WeakCheckPolicy weak,
      boolean serial,
      boolean rerunAll,
      int maxParallelLandings,
      boolean proposeGates) {}

  /** What to do about checks that pass before the work. */
  public enum WeakCheckPolicy {
    REPORT,
    FAIL,
    OFF
  }

  /** How feature branches are made. */
  public record Branches(boolean always, @Nullable String base, @Nullable String prefix) {}

  /** Returns the commands of all gates, including those that run only at the end. */
  public List<String> gates() {
    return gateDefinitions.stream().map(Gate::command).toList();
  }

  /** Returns a copy with the settings that a worker receives from the run on another machine. */
  public Config with(
      Worktrees newWorktree,
      Checks newChecks,
      List<Gate> newGates,
      List<String> newProtect,
      String newWrap) {
    return copy(newWorktree, newChecks, newGates, newProtect, newWrap, sandbox);
  }

  public Config with(SandboxSettings newSandbox) {
    return copy(worktree, checks, gateDefinitions, protect, wrap, newSandbox);
  }

  /**
   * Returns a copy with the proposed gates added. Their set-up command is used only if this config
   * has none.
   */
  public Config with(ProposedGates more) {
    Worktrees trees =
        worktree.setup != null
            ? worktree
            : new Worktrees(
                more.setup(), worktree.locks, worktree.copy, worktree.dir, worktree.keepBytes);
    Stream<Gate> added =
        more.gates().stream().filter(gate -> !gates().contains(gate)).map(Gate::of);
    return copy(
        trees,
        checks,
        Stream.concat(gateDefinitions.stream(), added).toList(),
        protect,
        wrap,
        sandbox);
  }

  /** Returns a copy with more gates. They replace narrower gates that have the same command. */
  public Config withGates(List<Gate> more) {
    Stream<Gate> own =
        gateDefinitions.stream()
            .filter(gate -> more.stream().noneMatch(other -> other.includes(gate)));
    return copy(
        worktree, checks, Stream.concat(own, more.stream()).toList(), protect, wrap, sandbox);
  }

  /** Returns a copy whose commands and paths mean the same in a subfolder of the project. */
  public Config usedFrom(Subfolder folder) {
    if (folder.equals(Subfolder.ROOT)) {
      return this;
    }
    List<Gate> gates =
        gateDefinitions.stream()
            .filter(gate -> gate.paths().isEmpty() || !folder.patterns(gate.paths()).isEmpty())
            .map(
                gate ->
                    new Gate(
                        folder.command(gate.command()),
                        folder.patterns(gate.paths()),
                        gate.atEnd(),
                        gate.first()))
            .toList();
    // These may name files above the subfolder, such as the lock file of a workspace.
    UnaryOperator<List<String>> fromBelow = paths -> paths.stream().map(folder::reach).toList();
    var trees =
        new Worktrees(
            worktree.setup == null ? null : folder.command(worktree.setup),
            worktree.locks == null ? null : fromBelow.apply(worktree.locks),
            fromBelow.apply(worktree.copy),
            worktree.dir == null || worktree.dir.matches("[~/].*|.:.*")
                ? worktree.dir
                : folder.reach(worktree.dir),
            worktree.keepBytes);
    return copy(trees, checks, gates, folder.patterns(protect), wrap, sandbox);
  }

  private Config copy(
      Worktrees newWorktree,
      Checks newChecks,
      List<Gate> newGates,
      List<String> newProtect,
      String newWrap,
      SandboxSettings newSandbox) {
    return new Config(
        agentSettings,
        jobs,
        attempts,
        timeout,
        newGates,
        newProtect,
        newWorktree,
        newChecks,
        branch,
        commitFormat,
        newWrap,
        wrapFromUserConfig,
        newSandbox,
        language,
        preferences,
        review,
        verify,
        finish,
        teamRemote,
        vault,
        skills,
        exemptVariables,
        notifyCommand,
        unknownKeys);
  }

  /**
   * Throws if an unknown key looks like a misspelling of a safety setting. A run must not start
   * then, because work would land without that safeguard.
   */
  public void rejectMisspeltSafeguards() {
    for (UnknownYamlKey key : unknownKeys) {
      if (List.of(
              "gates", "protect", "wrap", "budget", "sandbox", "sandboxOptions", "hide", "network")
          .contains(String.valueOf(key.suggestion()))) {
        throw new InputException(ErrorCode.UNKNOWN_KEY, key.toString(), key.remedy());
      }
    }
  }

  public static Config read(Yaml yaml) {
    Yaml worktree = yaml.section("worktree");
    Yaml checks = yaml.section("checks");
    Yaml branch = yaml.section("branch");
    return new Config(
        AgentSettings.read(yaml),
        yaml.positiveInt("jobs").orElse(4),
        yaml.positiveInt("attempts").orElse(2),
        yaml.value("timeout", "a time such as 90s, 20m or 2h", Durations::parse)
            .orElse(Duration.ofMinutes(30)),
        Gate.read(yaml),
        paths(yaml, "protect"),
        new Worktrees(
            worktree.string("setup").orElse(null),
            worktree.has("locks") ? paths(worktree, "locks") : null,
            paths(worktree, "copy"),
            worktree.string("dir").orElse(null),
            worktree
                .value("keep", "a size such as 500MB or 10GB, or 0", ByteSizes::parse)
                .orElse(10_000_000_000L)),
        new Checks(
            WeakCheckPolicy.valueOf(
                checks.choice("weak", "report", "fail", "off").toUpperCase(Locale.ROOT)),
            checks.flag("serial", false),
            checks.choice("rerun", "touched", "all").equals("all"),
            checks.positiveInt("ahead").orElse(Integer.MAX_VALUE),
            // `gates: []` is how a user asks for none.
            checks.flag("propose", true) && !(yaml.has("gates") && Gate.read(yaml).isEmpty())),
        new Branches(
            branch.flag("always", false),
            branch.string("base").orElse(null),
            branch.string("prefix").orElse(null)),
        yaml.section("commit")
            .value(
                "format",
                "a subject that contains {title}",
                text -> Optional.of(text).filter(format -> format.contains("{title}")))
            .orElse(null),
        yaml.string("wrap").orElse(""),
        yaml.inherits("wrap"),
        SandboxSettings.read(yaml),
        LanguageSettings.read(yaml.section("language")),
        WorkPreferences.read(yaml.section("preferences")),
        ReviewSettings.read(yaml.section("review")),
        VerifySettings.read(yaml.section("verify")),
        FinishSettings.read(yaml.section("finish")),
        yaml.section("team").string("remote").orElse(null),
        ObsidianVaultPathSetting.read(yaml.section("vault")),
        SkillSettings.read(yaml.section("skills")),
        yaml.section("secrets").strings("exempt"),
        NotifyCommandSetting.read(yaml),
        yaml.unknownKeys());
  }

  static List<String> paths(Yaml yaml, String key) {
    for (String path : yaml.strings(key)) {
      if (!PathSet.staysInside(path)) {
        throw yaml.invalid(
            key, "`" + path + "` is outside the project", "write a path from the project's root");
      }
    }
    return yaml.strings(key);
  }
}
