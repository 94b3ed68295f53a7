package dev.tenon.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tenon.cli.Main;
import dev.tenon.cli.terminal.CommandConsole;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.SafeNames;
import dev.tenon.system.process.ProcessId;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A real git repository with a home, state folder and git config of its own. Commands see {@code
 * $SIDE}, a folder outside the repository where they can leave signs, and {@code $REPO}.
 */
public final class Sandbox {
  /** An agent that makes a file named after its task. */
  public static final String TOUCH = "echo $TENON_TASK >> $TENON_TASK.txt";

  // First on the PATH, so that no test can start an agent that happens to be on this machine.
  private static final Path NO_AGENTS = Path.of("src/test/agents/absent").toAbsolutePath();

  private final Path base;
  private final Path root;
  private final Map<String, String> variables = new HashMap<>();

  private Sandbox(Path base, String name) {
    this.base = FileOperations.realPath(base);
    this.root = FileOperations.createFolder(this.base.resolve(name));
    Path home = FileOperations.createFolder(this.base.resolve("home"));
    FileOperations.write(
        home.resolve(".gitconfig"),
        "[user]\nname = Tester\nemail = tester@example.com\nuseConfigOnly = true\n[init]\ndefaultBranch = dev\n"
            // This saves a process after every commit.
            + "[maintenance]\nauto = false\n");
    variables.putAll(
        Map.of(
            "PATH",
            NO_AGENTS + File.pathSeparator + System.getenv("PATH"),
            "JAVA_HOME",
            System.getProperty("java.home"),
            "HOME",
            home.toString(),
            "LANG",
            "C.UTF-8",
            "GIT_CONFIG_NOSYSTEM",
            "1",
            "GIT_CEILING_DIRECTORIES",
            this.base.toString(),
            "SIDE",
            FileOperations.createFolder(this.base.resolve("side")).toString(),
            "REPO",
            root.toString()));
  }

  /** A folder that is no repository. */
  public static Sandbox folder(Path base) {
    return new Sandbox(base, "repo");
  }

  public static Sandbox init(Path base) {
    return init(base, "repo");
  }

  public static Sandbox init(Path base, String name) {
    var sandbox = new Sandbox(base, name);
    sandbox.sh("git init -q && echo hello > README && git add . && git commit -qm start");
    return sandbox;
  }

  /** A task that {@link #TOUCH} does, with more fields such as "needs: T1". */
  public static String task(String id, String... fields) {
    return "- [ ] "
        + id
        + " Make "
        + id
        + "\n  - check: `test -f "
        + id
        + ".txt`\n"
        + Arrays.stream(fields).map(field -> "  - " + field + "\n").collect(joining());
  }

  /** Shell that waits for a sign in {@code $SIDE}, and fails if it never comes. */
  public static String awaitSign(String name) {
    return "n=0; until [ -e \"$SIDE/"
        + name
        + "\" ]; do n=$((n+1)); [ $n -lt 2400 ] || exit 9; sleep 0.05; done; ";
  }

  public Path root() {
    return root;
  }

  public Path side(String name) {
    return base.resolve("side").resolve(name);
  }

  public String sign(String name) {
    return FileOperations.read(side(name)).orElse("").strip();
  }

  public EnvironmentVariables environment() {
    return new EnvironmentVariables(variables);
  }

  public Sandbox env(String name, String value) {
    variables.put(name, value);
    return this;
  }

  public Sandbox write(String path, String content) {
    FileOperations.write(root.resolve(path), content);
    return this;
  }

  public Sandbox commit(String path, String content) {
    write(path, content)
        .sh("git add -- " + SafeNames.shellQuote(path) + " && git commit -qm 'chore: add a file'");
    return this;
  }

  public Sandbox plan(String... tasks) {
    return commit("plan.md", String.join("", tasks));
  }

  public Sandbox config(String yaml) {
    return commit(".tenon/config.yaml", yaml);
  }

  /**
   * Writes an executable. A shell does it, since a file that this JVM has open cannot be executed.
   */
  public Sandbox script(String path, String body) {
    String file = SafeNames.shellQuote(path);
    sh(
        "mkdir -p \"$(dirname "
            + file
            + ")\" && printf '#!/bin/sh\\n%s\\n' "
            + SafeNames.shellQuote(body)
            + " > "
            + file
            + " && chmod +x "
            + file);
    return this;
  }

  public String read(String path) {
    return FileOperations.read(root.resolve(path))
        .orElseThrow(() -> new AssertionError(path + " is missing"));
  }

  public boolean has(String path) {
    return Files.exists(root.resolve(path), NOFOLLOW_LINKS);
  }

  /** Runs a shell command in the repository, which must succeed, and returns its output. */
  public String sh(String command) {
    return start(List.of("sh", "-c", command)).await().exits(0).out().stripTrailing();
  }

  /** Runs Tenon in this process, with no terminal. */
  public CommandOutcome tenon(String... arguments) {
    return call("", "", arguments);
  }

  public CommandOutcome piping(String input, String... arguments) {
    return call("", input, arguments);
  }

  /** Runs Tenon as if someone sat at a terminal and typed {@code input}. */
  public CommandOutcome typing(String input, String... arguments) {
    return call("012", input, arguments);
  }

  /** Runs the plan with approval, an agent and JSON output. */
  public CommandOutcome run(String agent, String... more) {
    return tenon(runArguments(agent, more));
  }

  public static String[] runArguments(String agent, String... more) {
    return Stream.concat(
            Stream.of("run", "--yes", "--json", "--agent-command", agent), Stream.of(more))
        .toArray(String[]::new);
  }

  public CommandOutcome reply(CommandOutcome waiting, String key, String answer) {
    return piping(answer, "reply", waiting.json().string("flow"), key, "--json");
  }

  /** Starts Tenon as a process of its own, through the launcher. */
  public ChildProcess spawn(String... arguments) {
    return start(
        Stream.concat(Stream.of(TestLauncher.path().toString()), Stream.of(arguments)).toList());
  }

  public ChildProcess start(List<String> command) {
    Path out = base.resolve("out-" + Hashes.random(12));
    Path err = base.resolve("err-" + Hashes.random(12));
    var builder =
        new ProcessBuilder(command)
            .directory(root.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .redirectInput(new File("/dev/null"));
    builder.environment().clear();
    builder.environment().putAll(variables);
    return new ChildProcess(FileOperations.unchecked(builder::start), out, err);
  }

  /** The ids in the branch's task trailers, oldest first. */
  public List<String> landed() {
    return sh("git log --reverse --format='%(trailers:key=Tenon-Task,valueonly)'")
        .lines()
        .filter(line -> !line.isBlank())
        .map(line -> line.substring(line.indexOf('#') + 1))
        .toList();
  }

  public List<String> statuses() {
    return tenon("status", "--json").exits(0).json().objects("tasks").stream()
        .map(task -> task.string("status"))
        .toList();
  }

  /** Every file of the repository, git's own and the home's included, with its content's digest. */
  public String fingerprint() {
    return sh("find . \"$HOME\" | sort; find . \"$HOME\" -type f -exec cksum {} + | sort");
  }

  /** Nothing uncommitted, and no worktree left behind. */
  public void assertTidy() {
    assertThat(sh("git status --porcelain")).isEmpty();
    assertThat(sh("git worktree list").lines()).hasSize(1);
    assertThat(sh("find \"$HOME\" .tenon -name .git 2>/dev/null; true")).isEmpty();
  }

  public void waitForSign(String name) {
    sh(awaitSign(name));
  }

  /** Whether the process whose id a command left in {@code $SIDE} still runs. */
  public boolean isRunning(String sign) {
    return ProcessHandle.of(Long.parseLong(sign(sign)))
        .flatMap(process -> ProcessId.of(process).find())
        .isPresent();
  }

  public void needs(String program) {
    needs(environment().findProgram(program).isPresent(), program);
  }

  /** Skips a test for want of a tool, but fails it in CI. */
  public static void needs(boolean present, String tool) {
    if ("required".equals(System.getenv("TENON_TEST_TOOLS"))) {
      assertThat(present).as("this test needs " + tool).isTrue();
    }
    assumeTrue(present, "this test needs " + tool);
  }

  private CommandOutcome call(String terminals, String input, String... arguments) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var console =
        new CommandConsole(
            root,
            environment(),
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            terminals,
            new InterruptFlag());
    int exit = Main.run(console, arguments);
    return new CommandOutcome(exit, out.toString(UTF_8), err.toString(UTF_8));
  }
}
