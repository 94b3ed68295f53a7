package dev.tenon.agent;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The coding agents that are built in. A product's name is also its program's and its {@link
 * Client}'s.
 */
@SuppressWarnings("ImmutableEnumChecker") // A Driving holds no state.
public enum Product {
  CLAUDE(
      "@anthropic-ai/claude-code",
      "2.1.353",
      "run `claude` and type /login, or set ANTHROPIC_API_KEY",
      new ClaudeCode()),
  CODEX("@openai/codex", "0.177.3", "run `codex login`", new Codex()),
  GEMINI(
      "@google/gemini-cli",
      "0.72.0",
      "run `gemini` and sign in, or set GEMINI_API_KEY",
      new GeminiCli()),
  OPENCODE("opencode-ai", "1.19.5", "run `opencode auth login`", new OpenCode());

  public static final List<Product> ALL = List.of(values());

  private final String npmPackage;
  private final String triedVersion;
  private final String loginAdvice;
  private final Driving driving;

  Product(String npmPackage, String triedVersion, String loginAdvice, Driving driving) {
    this.npmPackage = npmPackage;
    this.triedVersion = triedVersion;
    this.loginAdvice = loginAdvice;
    this.driving = driving;
  }

  public static Optional<Product> named(String name) {
    return ALL.stream().filter(product -> product.program().equals(name)).findFirst();
  }

  public static List<String> names() {
    return ALL.stream().map(Product::program).toList();
  }

  public String program() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String installCommand() {
    return "npm install -g " + npmPackage;
  }

  /** The version that Tenon's tests run. */
  public String triedVersion() {
    return triedVersion;
  }

  String loginAdvice() {
    return loginAdvice;
  }

  Driving driving() {
    return driving;
  }
}
