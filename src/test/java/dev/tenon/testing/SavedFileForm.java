package dev.tenon.testing;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.List;
import java.util.function.UnaryOperator;

/** A way to save a file: a change of its text, and an encoding. */
public record SavedFileForm(
    String name, UnaryOperator<String> markdown, UnaryOperator<String> any, Charset charset) {
  public byte[] save(String path, String text) {
    return any.apply(path.endsWith(".md") ? markdown.apply(text) : text).getBytes(charset);
  }

  private static SavedFileForm typed(String name, String from, String to) {
    // Front matter is YAML, whose lists and signs are not Markdown's.
    return new SavedFileForm(
        name,
        text -> text.startsWith("---") ? text : text.replaceAll("(?m)" + from, to),
        text -> text,
        UTF_8);
  }

  private static SavedFileForm stored(String name, UnaryOperator<String> change, Charset charset) {
    return new SavedFileForm(name, text -> text, change, charset);
  }

  public static final List<SavedFileForm> ALL =
      List.of(
          stored("byte-order mark", text -> "\uFEFF" + text, UTF_8),
          stored("UTF-16", text -> "\uFEFF" + text.replace("\n", "\r\n"), UTF_16LE),
          stored("UTF-16 with no mark", text -> text, UTF_16BE),
          stored(
              "Windows-1252",
              text -> text.replace("whole cents", "whole cénts"),
              Charset.forName("windows-1252")),
          stored("CRLF", text -> text.replace("\n", "\r\n"), UTF_8),
          stored("no final newline", String::stripTrailing, UTF_8),
          stored("no-break spaces", text -> text.replaceAll("(?<=[:\\]#-]) ", "\u00A0"), UTF_8),
          typed("stars", "^( *)- ", "$1* "),
          typed("pluses", "^( *)- ", "$1+ "),
          typed("numbers", "^- (?=\\[)", "1. "),
          typed("tabs", "(?<=^|^  )(?:  | {3}(?=-))", "\t"),
          typed("tab after the bullet", "^( *)- ", "$1-\t"),
          typed("capital X", "\\[x]", "[X]"),
          typed("bold ids", "(?<=\\] |### )(T\\d+|\\d\\.\\d|Task \\d:|WS-\\d:)(?= )", "**$1**"),
          typed("lower-case ids", "\\b(?:T(?=0\\d+\\b(?!\\.txt)|ask \\d))", "t"),
          typed(
              "full-width colons",
              "(?<=Task \\d|WS-\\d|Files|Requirements|Run|Expected|on|Verify):",
              "："),
          typed("full-width brackets", "\\((depends on \\w+)\\)", "（$1）"),
          new SavedFileForm(
              "text above the title",
              text -> "A note from the author.\n\n" + text,
              text -> text,
              UTF_8));
}
