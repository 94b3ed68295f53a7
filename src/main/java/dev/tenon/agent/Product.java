package dev.tenon.agent;

import java.util.List;
import java.util.Optional;

/** What Tenon knows of one coding agent: its command line, its events and its quirks. */
public interface Product {
  List<Product> ALL = List.of(new ClaudeCode(), new Codex(), new GeminiCli(), new OpenCode());

  static Optional<Product> named(String name) {
    return ALL.stream().filter(product -> product.name().equals(name)).findFirst();
  }

  /** Its name in Tenon, which is also its program's. */
  String name();

  String npmPackage();

  /** The version that Tenon's tests run. */
  String triedVersion();

  String loginAdvice();
}
