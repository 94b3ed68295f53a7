package dev.tenon.text;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.util.Optional;
import tools.jackson.core.JacksonException;
import tools.jackson.dataformat.toml.TomlMapper;

/** Parses TOML into the equivalent {@link Json} object. */
public final class Toml {
  private static final TomlMapper MAPPER = new TomlMapper();

  private Toml() {}

  /** Parses the text. The result is empty if it is not valid TOML. */
  public static Optional<Json> parse(String text) {
    try {
      return Optional.of(require(text, ""));
    } catch (InputException invalid) {
      return Optional.empty();
    }
  }

  public static Json require(String text, String file) {
    try {
      return Json.parse(MAPPER.readTree(text).toString()).orElseGet(Json::new);
    } catch (JacksonException e) {
      throw new InputException(
          ErrorCode.BAD_TOML,
          file,
          e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNr()),
          "this is not valid TOML: " + Strings.oneLine(e.getOriginalMessage()),
          "correct it, then run the same command again");
    }
  }
}
