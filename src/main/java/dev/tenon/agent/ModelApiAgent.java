package dev.tenon.agent;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.git.Repository;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.system.EnumNames;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An agent that calls a model API directly, for thinking steps only. The model has no tools, so the
 * prompt lists the project's file names.
 */
record ModelApiAgent(AgentDefinition definition, Provider provider) implements Agent {
  /** The supported APIs. {@code OPENAI} also serves compatible servers such as Ollama. */
  enum Provider {
    ANTHROPIC("https://api.anthropic.com/v1", "ANTHROPIC_API_KEY"),
    GEMINI("https://generativelanguage.googleapis.com/v1beta", "GEMINI_API_KEY"),
    OPENAI("https://api.openai.com/v1", "OPENAI_API_KEY");

    private final String url;
    private final String keyVariable;

    Provider(String url, String keyVariable) {
      this.url = url;
      this.keyVariable = keyVariable;
    }

    static Optional<Provider> named(String name) {
      return EnumNames.parse(Provider.class, name);
    }
  }

  private static final int MOST_FILES = 200;

  String url() {
    return requireNonNullElse(definition.api().url(), provider.url);
  }

  boolean usesVendorUrl() {
    return url().equals(provider.url);
  }

  /**
   * Returns the variable that holds the API key. A third-party server with OpenAI's format gets no
   * key unless the config names one.
   */
  Optional<String> keyVariable() {
    return Optional.ofNullable(definition.api().keyVariable())
        .or(
            () ->
                Optional.of(provider.keyVariable)
                    .filter(unused -> usesVendorUrl() || provider != Provider.OPENAI));
  }

  @Override
  public Reply call(Call call, CallSettings setting) {
    Optional<String> key = keyVariable().flatMap(setting.project().environment()::get);
    if (keyVariable().isPresent() && key.isEmpty()) {
      return new Reply(
          "",
          "no key",
          "",
          new AgentServiceFailure(
              AgentServiceFailure.Kind.LOGIN, keyVariable().get() + " is not set", null),
          TokenUsage.NONE);
    }
    if (setting.model() == null) {
      throw new InputException(
          ErrorCode.NO_MODEL,
          "the agent " + definition.name() + " has no model set",
          "add `model:` to it in .tenon/config.yaml, or pass --model");
    }
    List<String> files =
        Repository.find(setting.project().environment(), call.directory())
            .map(repository -> repository.git().run("ls-files", "-z").fields())
            .orElse(List.of());
    String listing =
        files.stream()
            .sorted(Comparator.comparingLong(path -> path.chars().filter(c -> c == '/').count()))
            .limit(MOST_FILES)
            .sorted()
            .collect(joining("\n"));
    String prompt =
        call.prompt()
            + "\nYou cannot open files. "
            + (files.isEmpty()
                ? "The repository has none yet."
                : "The repository has "
                    + files.size()
                    + ", among them:\n"
                    + PromptRenderer.wrapAsMaterial(listing));
    var chat =
        new LangChainModelClient(
            setting.project().environment(),
            this,
            key.orElse("none"),
            setting.model(),
            Collections.min(
                List.of(
                    call.shell().timeout(),
                    requireNonNullElse(setting.idle(), EventStreamAgent.DEFAULT_IDLE_TIMEOUT))),
            setting.interruption());
    return setting
        .interruption()
        .guard(
            () ->
                new ModelApiReplyFetcher(chat, definition.api(), setting)
                    .reply(prompt, nativeSchema(call.options().schema())));
  }

  /**
   * Returns the schema in the form that the API can enforce, or null if there is no such form.
   * Anthropic allows optional properties, and fewer nullable ones than the strict form would have.
   */
  private @Nullable Json nativeSchema(@Nullable Json schema) {
    return Optional.ofNullable(schema)
        .flatMap(StrictJsonSchema::from)
        .map(strict -> provider == Provider.ANTHROPIC ? schema : strict)
        .orElse(null);
  }

  @Override
  public List<ApprovedCommandStore.Item> approvalItems() {
    return List.of(
        new ApprovedCommandStore.Item(
            "agent " + definition.name(),
            "send prompts to "
                + url()
                + keyVariable().map(name -> " with the key in " + name).orElse("")));
  }

  @Override
  public String loginAdvice() {
    return keyVariable()
        .map(name -> "export a valid key as " + name)
        .orElse("name the variable that contains the key with `key:` in .tenon/config.yaml");
  }

  @Override
  public boolean canEdit() {
    return false;
  }

  @Override
  public boolean mayReportCost() {
    return false;
  }
}
